import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

// Nothing of the machine's git set-up, or of a hook that runs these tests, may reach them.
for (const name of Object.keys(process.env)) {
  if (/^(GIT_|HUSKY$|REPOMEND|FORCE_COLOR$|NO_COLOR$|NODE_EXTRA_CA_CERTS$)/.test(name)) {
    delete process.env[name];
  }
}

const home = realpathSync(mkdtempSync(join(tmpdir(), "repomend-home-")));
writeFileSync(
  join(home, "gitconfig"),
  "[user]\nname = Test\nemail = test@example.com\n[init]\ndefaultBranch = main\n[gc]\nauto = 0\n[maintenance]\nauto = false\n",
);
process.env.GIT_CONFIG_GLOBAL = join(home, "gitconfig");
process.env.GIT_CONFIG_NOSYSTEM = "1";
process.env.XDG_STATE_HOME = join(home, "state");
process.env.XDG_CACHE_HOME = join(home, "cache");
process.env.XDG_CONFIG_HOME = join(home, "config");

afterAll(() => rmSync(home, { recursive: true, force: true }));
