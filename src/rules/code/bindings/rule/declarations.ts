// Reads a rule's `given`, `using` and `globals`.
import type { NewImport } from "../../../../syntax/modules/edit/style.js";
import { staticNameOf } from "../../../../syntax/modules/members.js";
import { parseWithinLimits } from "../../../../syntax/script/parse.js";
import { toList } from "../../../contract/keys.js";
import type { CompileContext } from "../../../contract/kind.js";
import type { CodeRule } from "../../types/code-rule.js";

export interface RuleImports {
  readonly given: readonly NewImport[];
  readonly using: readonly NewImport[];
  readonly globals: readonly string[];
}

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

export async function readRuleImports(
  rule: CodeRule,
  context: CompileContext,
): Promise<RuleImports> {
  const given = await readImports("given", toList(rule.given), context);
  const using = await readImports("using", toList(rule.using), context);
  const globals = toList(rule.globals);
  for (const name of globals) {
    if (!IDENTIFIER.test(name))
      context.fail("globals", `holds "${name}", which is not a name`, "List each name by itself.");
    // With a name in both, the pattern means the import, and the replacement means the global.
    if (rule.replace === undefined && given.some(({ local }) => local === name))
      context.fail("globals", `holds ${name}, which is in given too`, "Write a rule for each.");
  }
  if (using.length > 0 && rule.replace === undefined)
    context.fail("using", "does nothing without a replacement", "For the pattern, write given.");
  return { given, using, globals };
}

async function readImports(
  key: "given" | "using",
  sources: readonly string[],
  context: CompileContext,
): Promise<NewImport[]> {
  const imports: NewImport[] = [];
  for (const source of sources) {
    const hint = `Write it as import { name } from "module". That covers require too.`;
    const fail = (): never =>
      context.fail(key, `holds \`${source.trim()}\`, which is not an import statement`, hint);
    const parsed = await parseWithinLimits(source, { lang: "ts", sourceType: "module" });
    if ("refused" in parsed || parsed.errors.length > 0 || parsed.program.body.length === 0)
      return fail();
    for (const statement of parsed.program.body) {
      if (statement.type !== "ImportDeclaration" || statement.phase) return fail();
      const { specifiers, importKind, end } = statement;
      const attributes = source.slice(statement.source.end, end).replace(/\s*;$/, "");
      const common = { specifier: statement.source.value, attributes, isTypeOnly: false };
      if (specifiers.length === 0 && key === "given")
        context.fail(key, `holds \`${source.trim()}\`, which imports no name`, hint);
      if (specifiers.length === 0) imports.push({ ...common, imported: "*", local: undefined });
      for (const item of specifiers) {
        const { name: local } = item.local;
        if (imports.some((other) => other.local === local))
          context.fail(key, `imports ${local} twice`, `Rename one: import { ${local} as other }.`);
        const isNamed = item.type === "ImportSpecifier";
        const whole = item.type === "ImportNamespaceSpecifier" ? "*" : "default";
        const imported = isNamed ? (staticNameOf(item.imported) ?? "") : whole;
        const isTypeOnly = importKind === "type" || (isNamed && item.importKind === "type");
        imports.push({ ...common, imported, local, isTypeOnly });
      }
    }
  }
  return imports;
}

/** The path that an import names in its module: none for a namespace. */
export function pathOf({ imported }: NewImport): string[] {
  return imported === "*" ? [] : [imported];
}
