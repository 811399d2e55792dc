import { describe, expect, it } from "vitest";
import { plainFolder } from "../../support/repo.js";
import { planRules, rewrite } from "../../support/rules.js";

describe("a text rule", () => {
  it("takes both sides literally", async () => {
    expect(await rewrite("SIGN a.b axb", { text: "SIGN", replace: "$&$$" })).toBe("$&$$ a.b axb");
    expect(await rewrite("a.b axb", { text: "a.b", replace: "" })).toBe(" axb");
  });

  it.each([
    ["café caf", "caf", "café X"],
    ["cafe\u0301 cafe", "cafe", "cafe\u0301 X"],
    ["id id_ id2 $id 𝒳id", "id", "X id_ id2 $X 𝒳id"],
    ["it.only( a.only(b", ".only(", "itX aXb"],
  ])("matches whole words in %j", async (input, text, output) => {
    expect(await rewrite(input, { text, replace: "X", word: true })).toBe(output);
  });

  it("ignores case, and takes the right spelling for no match", async () => {
    const rule = { text: "github", replace: "GitHub", ignoreCase: true };
    const plan = await planRules(plainFolder({ a: "GITHUB GitHub github" }), [rule]);
    expect(plan.violations.map(({ column }) => column)).toEqual([1, 15]);
    expect(await rewrite("ÉCOLE école", { text: "École", replace: "x", ignoreCase: true })).toBe(
      "x x",
    );
  });

  it("leaves a literal that already lies inside its replacement", async () => {
    expect(await rewrite("Logger AppLogger", { text: "Logger", replace: "AppLogger" })).toBe(
      "AppLogger AppLogger",
    );
    expect(await rewrite("a aa", { text: "a", replace: "aa" })).toBe("aa aa");
    const cased = { text: "user", replace: "appUser", preserveCase: true };
    expect(await rewrite("user User user_id USER", cased)).toBe(
      "appUser AppUser app_user_id APP_USER",
    );
  });

  it("knows its own replacement again across CRLF, and in another case", async () => {
    expect(await rewrite("a\r\n", { text: "a", replace: "a\nb" })).toBe("a\r\nb\r\n");
    expect(await rewrite("log APPLOG", { text: "log", replace: "AppLog", ignoreCase: true })).toBe(
      "AppLog APPLOG",
    );
  });

  it("matches a line break in either ending, and writes the file's own", async () => {
    expect(await rewrite("a\r\nb\r\n", { text: "a\nb", replace: "x\ny\nz" })).toBe(
      "x\r\ny\r\nz\r\n",
    );
    expect(await rewrite("1\r\n2\r\na\nb", { text: "a\nb", replace: "x\ny" })).toBe(
      "1\r\n2\r\nx\ny",
    );
    expect(await rewrite("a\r\nb\r\n", { text: "\r\n", replace: "\n" })).toBe("a\nb\n");
  });

  it("calls a function for the replacement", async () => {
    expect(await rewrite("ab", { text: "a", replace: (match) => match.toUpperCase() })).toBe("Ab");
  });
});

describe("preserveCase", () => {
  const cased = (text, replace, more = {}) => ({ text, replace, preserveCase: true, ...more });

  it("reads the form of one word from what stands beside it", async () => {
    expect(await rewrite("user_id userId USER user-card", cased("user", "teamMember"))).toBe(
      "team_member_id teamMemberId TEAM_MEMBER team-member-card",
    );
    expect(
      await rewrite("user get_user _user getUser user-1 X-USER", cased("user", "teamMember")),
    ).toBe("teamMember get_team_member _teamMember getTeamMember teamMember-1 X-TEAM-MEMBER");
  });

  it("answers every form in kind, however the rule spells the names", async () => {
    const input =
      "userAccount UserAccount user_account USER_ACCOUNT user-account user account User Account";
    const output = "payerCard PayerCard payer_card PAYER_CARD payer-card payer card Payer Card";
    expect(await rewrite(input, cased("userAccount", "payerCard"))).toBe(output);
    expect(await rewrite(input, cased("user account", "PAYER_CARD"))).toBe(output);
  });

  it("keeps acronyms as they were given", async () => {
    expect(await rewrite("userId UserId user_id", cased("userId", "memberID"))).toBe(
      "memberID MemberID member_id",
    );
  });

  it("matches whole parts of identifiers with word", async () => {
    expect(
      await rewrite(
        "getUserId username superuser XMLUser USERS user2",
        cased("user", "payer", { word: true }),
      ),
    ).toBe("getPayerId username superuser XMLPayer USERS payer2");
  });
});
