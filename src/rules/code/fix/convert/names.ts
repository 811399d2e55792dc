import type { NewCode } from "../model/fix.js";
import { codeFrom, decline, isJs, type Move, primaryFrom, textOf } from "./move.js";

const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

const words = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

const RESERVED: Readonly<Record<string, ReadonlySet<string>>> = {
  js: words(`break case catch class const continue debugger default delete do else enum export
    extends false finally for function if import in instanceof new null return super switch this
    throw true try typeof var void while with`),
  python: words(`False None True and as assert async await break class continue def del elif else
    except finally for from global if import in is lambda nonlocal not or pass raise return try
    while with yield`),
  go: words(`break case chan const continue default defer else fallthrough for func go goto if
    import interface map package range return select struct switch type var`),
};

/** True if the text can be written bare, as a name, in the move's new context. */
export function isName(move: Move, text: string): boolean {
  const { site, to, context } = move;
  if (!isJs(move))
    return (
      NAME.test(text.replaceAll("$", " ")) && !RESERVED[context.layout.grammar.name]?.has(text)
    );
  if (site.parent?.kind.startsWith("jsx_") && /^(?:name|JSX attribute)$/.test(to.kind))
    return text.split(/[.:]/).every((part) => NAME.test(part.replace(/(?<=.)-/g, "")));
  const mayBeReserved = to.kind === "property name" || site.parent?.kind.endsWith("_specifier");
  return NAME.test(text) && (mayBeReserved === true || !RESERVED.js?.has(text));
}

export function declineName(move: Move): never {
  return decline(move, "is not a valid name, and its place takes one");
}

export function writeName(move: Move, text: string): NewCode {
  if (move.to.kind === "word") {
    const extra = move.site.parent?.kind.startsWith("jsx_") ? /-/g : /(?!)/g;
    if (NAME.test(`_${text.replace(extra, "")}`)) return codeFrom(move, text);
  } else if (isName(move, text)) return primaryFrom(move, "identifier", text);
  return declineName(move);
}

export function codeToName(move: Move, code: NewCode): NewCode {
  return writeName(move, textOf(move, code));
}
