import { booleanKey, withDescription, nonEmpty, replaceKey } from "../contract/keys.js";
import { defineKind, type CompileContext } from "../contract/kind.js";
import { callForString } from "../contract/user-function.js";
import { RESERVED_WORDS, type SymbolRule } from "./compiler/identifiers.js";
import { findSymbol } from "./find.js";
import { listAllLiterals } from "./templates/spellings.js";

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$\u200c\u200d]*$/u;

export const symbolKind = defineKind({
  name: "symbol",
  keys: {
    symbol: withDescription(nonEmpty, "The name of a declaration, or Class.member for a member."),
    in: withDescription(nonEmpty, "The file that declares the symbol."),
    replace: replaceKey<(name: string) => string>(
      "The new name. Without it, every reference is reported.",
    ),
    allowErrors: booleanKey("Rename a member even if that adds type errors. They become notices."),
  },
  compile({ symbol, in: file, replace, allowErrors }, context) {
    const owners = symbol.split(".");
    const name = owners.pop() ?? "";
    // Only a member may start with #.
    const parts = owners.length ? [...owners, name.replace(/^#/, "")] : [name];
    if (!parts.every((part) => IDENTIFIER.test(part))) {
      const hint = "Write a name, such as fetchUser, or a member, such as Client.fetchUser.";
      context.fail("symbol", `is "${symbol}", which is not a name`, hint);
    }
    const text =
      typeof replace === "function"
        ? callForString(context.id, file, () => replace(name))
        : replace;
    const newName = text === undefined ? undefined : parseNewName(text, owners, name, context);
    const rule: SymbolRule = {
      id: context.id,
      once: context.once,
      file,
      owners,
      name,
      newName,
      allowErrors,
    };
    const literals = listAllLiterals(name, owners.length > 0);
    return {
      summary: newName === undefined ? `${symbol} is not allowed` : `${symbol} → ${newName}`,
      project: {
        // A rule that requires its name cannot report a typo in it, since no file has a mistyped
        // name. A permanent ban accepts that, or it would load the compiler on every commit.
        requiredLiterals: { groups: newName === undefined && !context.once ? [literals] : [] },
        find: (...request) => findSymbol(rule, ...request),
      },
    };
  },
});

/** Validates `replace`, which may repeat the owners, as in `Client.getUser`. */
function parseNewName(
  replace: string,
  owners: readonly string[],
  oldName: string,
  context: CompileContext,
): string {
  const prefix = owners.map((owner) => `${owner}.`).join("");
  const name = replace.startsWith(prefix) ? replace.slice(prefix.length) : replace;
  const refuse = (reason: string, hint: string): never =>
    context.fail("replace", `is "${replace}", which ${reason}`, hint);
  if (!IDENTIFIER.test(name.replace(/^#/, "")))
    refuse("is not a valid name", "Give the new name alone.");
  if (name === oldName) refuse("is the name it has now", "Leave out replace to ban the symbol.");
  if (name.startsWith("#") !== oldName.startsWith("#"))
    refuse("would change who can use it", "Start both names with #, or neither.");
  if (owners.length ? /^(#?constructor|__proto__)$/.test(name) : RESERVED_WORDS.has(name))
    refuse("is a reserved word", "Choose another name.");
  return name;
}
