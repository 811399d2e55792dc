import { apply, loadConfig, plan } from "../../src/index.js";
import { type Folder, plainFolder } from "./repo.js";

/** Plans rules, or a whole config, on a folder through the library. */
export async function planRules(folder: Folder, rules: object[] | object, options = {}) {
  const given = Array.isArray(rules) ? { rules } : rules;
  const named = given.rules.map((rule, index) => ({ id: `r${index + 1}`, ...rule }));
  const config = await loadConfig({ cwd: folder.root, config: { ...given, rules: named } });
  return plan(config, options);
}

export async function applyRules(folder: Folder, rules: object[] | object, options = {}) {
  const made = await planRules(folder, rules, options);
  await apply(made);
  return made;
}

/** What rules make of one file. */
export async function rewriteBytes(content: string | Buffer, ...rules: object[]) {
  const folder = plainFolder({ "a.txt": content });
  await applyRules(folder, rules, { once: true });
  return folder.bytes("a.txt");
}

export const rewrite = async (content: string, ...rules: object[]) =>
  (await rewriteBytes(content, ...rules)).toString();

/** The whole text of the error that a call fails with. */
export const failure = (call: Promise<unknown>) =>
  call.then(
    () => "it did not fail",
    (error) => [`${error.code}: ${error.message}`, ...(error.details ?? []), error.hint].join("\n"),
  );

export const places = (violations) =>
  violations.map(({ path, line, column }) => (line === null ? path : `${path}:${line}:${column}`));
