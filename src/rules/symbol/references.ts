import type { ProgressOptions } from "../../base/concurrency.js";
import { RepomendError } from "../../base/errors.js";
import { isStackOverflow } from "../../base/limits/stack.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import type { ProjectFindings } from "../contract/matcher.js";
import { planCheckedRename } from "./checked-rename.js";
import { fullName, type SymbolRule } from "./compiler/identifiers.js";
import { GuardedParser } from "./compiler/parser.js";
import { createProgramLoader } from "./compiler/program.js";
import { describeSkippedFiles, listSymbolNotices } from "./search/notices.js";
import { searchSymbol } from "./search/search.js";
import { createQuery, type NoSymbol, type SymbolQuery } from "./search/target.js";
import { refuseOrReportErrors } from "./verify/verdict.js";

/** Finds the references of the symbol that `path` declares. Importing this loads the compiler. */
export async function findSymbolReferences(
  rule: SymbolRule,
  project: ProjectView,
  path: string,
  progress: ProgressOptions,
): Promise<ProjectFindings | NoSymbol> {
  const parser = new GuardedParser(rule);
  // After a stack overflow, the search starts again without the deeply nested files.
  for (;;) {
    const loader = await createProgramLoader(project, path, parser, progress);
    try {
      const query = createQuery(loader, path);
      const result = typeof query === "string" ? query : await collectFindings(query);
      const reason = parser.skippedFiles.get(loader.files.fileNameOf(path));
      if (reason) {
        throw new RepomendError("rule", `rule "${rule.id}" cannot read ${path}`, {
          details: [reason],
          hint: "Make this change by hand, or with a text rule.",
        });
      }
      if (typeof result === "string") return result;
      return { ...result, skipped: describeSkippedFiles(loader, parser.skippedFiles) };
    } catch (cause) {
      if (!isStackOverflow(cause)) throw cause;
      if (parser.skipDeepFiles()) continue;
      const title = `rule "${rule.id}" cannot follow ${fullName(rule)} from ${path}`;
      const why = "a chain of imports, re-exports or types is too long for the TypeScript compiler";
      const hint = "Shorten the chain, or make this change with a text rule.";
      throw new RepomendError("rule", title, { details: [why], hint, cause });
    }
  }
}

async function collectFindings(query: SymbolQuery): Promise<ProjectFindings> {
  const { loader } = query;
  const { search, uses, found, errors } = await planCheckedRename(
    loader,
    await searchSymbol(query),
  );
  const errorNotices = refuseOrReportErrors(loader.rule, errors);
  return {
    ...found,
    notices: [...errorNotices, ...(await listSymbolNotices(loader, search, uses))],
  };
}
