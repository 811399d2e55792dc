import type { Span } from "../../../text/edits.js";
import type { TemplateOutlets } from "../code/component-script.js";
import { type FragmentKind, writeFragment } from "../code/fragments.js";
import { type MappedText, sliceMapped } from "../code/mapped-text.js";
import type { CodePart, CodeWriter } from "../code/writer.js";
import type { SvelteScript } from "./script.js";
import { patchStore } from "./stores.js";

export interface SvelteContext {
  readonly code: CodeWriter;
  readonly file: MappedText;
  readonly script: SvelteScript;
  readonly outlets: TemplateOutlets;
}

export function codePart(context: SvelteContext, span: Span, kind: FragmentKind): CodePart {
  const { code, file, script } = context;
  const piece = sliceMapped(file, span);
  return () => writeFragment(code, piece, kind, (use) => patchStore(code, script.names, use));
}

/** The expression, in parentheses. */
export function expressionPart(context: SvelteContext, span: Span | null | undefined): CodePart {
  if (!span) return "__unknown()";
  return () => context.code.write("(", codePart(context, span, "expression"), ")");
}
