import { misleadsAt, needsParentheses } from "../js/parentheses.js";
import {
  bindAlike,
  isChainLink,
  isSuffix,
  isExpression,
  isType,
  LEVEL,
  plainShape,
  shapeOf,
} from "../js/shape.js";
import { continuesChain, isMisread, leadOf } from "../js/slot.js";
import { needsBraces, statementsOf } from "../js/statements.js";
import type { Node } from "../syntax/node.js";
import type { Capture } from "./anatomy.js";
import { braced } from "./braces.js";
import { isListItem } from "./deletion.js";
import { draftOf, textOf } from "./draft.js";
import { type Code, Declined } from "./fix.js";
import type { Page } from "./page.js";
import type { Template, Token } from "./template.js";

interface Filling {
  readonly page: Page;
  readonly template: Template;
  readonly token: Token;
  readonly capture: Capture;
  /** The indentation of the line that the capture lands on. */
  readonly indent: string;
  /** The node that the whole replacement is for, unless another fix may move it. */
  readonly site: Node | undefined;
  readonly owner: Node;
}

/** A capture's code, made to mean in its hole what it meant where it was. */
export function fitCapture(filling: Filling, code: Code): Code {
  const { page, template, token, capture } = filling;
  if (token.within && !token.node) return inLiteral(filling, token.within, code);
  const hole = token.node;
  if (!hole) return code;
  if (page.grammar.family === "program") {
    const [only, ...others] = capture.nodes;
    const groups =
      only && others.length === 0 && !isWholeStatement(only) && template.tokens.length > 1;
    if (!groups || !template.isValid) return code;
    if (/splat|_argument$/.test(only.kind) && !isListItem(hole)) {
      throw new Declined(`$${token.hole} is an argument that cannot stand as a value`);
    }
    const group = { owner: filling.owner, parenthesized: false };
    return { ...code, draft: { ...draftOf(page, [code.draft]), group } };
  }
  if (page.grammar.family !== "js") return code;
  if (
    !template.isValid &&
    code.shape &&
    code.shape.kind !== "list" &&
    code.shape.level < LEVEL.member
  ) {
    // With no tree to ask, only parentheses are sure to keep it whole.
    return { draft: draftOf(page, ["(", code.draft, ")"]) };
  }
  if (code.statements) return asStatements(filling, hole, code);
  return isExpression(hole) || isType(hole) ? asOperand(filling, hole, code) : code;
}

/** In any language, a node that no parentheses can go around. */
export function isWholeStatement({ kind }: Node): boolean {
  return /statement|declaration|definition|block|clause|comment|_item$|_list$(?<!expression_list)/.test(
    kind,
  );
}

function asStatements({ page, token, indent }: Filling, hole: Node, code: Code): Code {
  if (hole.kind === "object") throw new Declined(`$${token.hole} is a block, not a value`);
  const statement = hole.kind === "identifier" ? hole.parent : hole;
  if (!statement || !code.statements || !needsBraces(code.statements, statement)) return code;
  const statements = { ...statementsOf([]), count: 1 };
  return { draft: draftOf(page, braced(page, code.draft, indent)), statements };
}

function asOperand(filling: Filling, hole: Node, code: Code): Code {
  const { page, template, token, capture, site } = filling;
  const [source] = capture.nodes;
  const name = `$${token.hole}`;
  const isRoot = hole === template.root;
  if (!source) return code;
  if (capture.nodes.some(({ kind }) => kind === "spread_element")) {
    const standsAlone = isRoot && isListItem(filling.owner);
    // A single capture stands for one argument, so those after it would shift.
    const shifts =
      hole.parent?.kind === "arguments" && hole.next?.next?.isNamed && token.text[2] !== "$";
    if (!standsAlone && (!isListItem(hole) || shifts)) {
      throw new Declined(`${name} is a spread, which stands for any number of values`);
    }
    return { ...code, shape: undefined };
  }
  const { shape, draft } = code;
  if (!shape || (shape.kind === "list" && isListItem(isRoot ? filling.owner : hole))) {
    return { ...code, shape: undefined };
  }
  const chained = hole.parent?.first === hole && isChainLink(hole.parent);
  if (capture.nodes.length === 1 && isMisread(source)) {
    // In `a + b!.c` the grammar takes `a + b!` for the object. It is safe only where it was.
    const { owner } = filling;
    const { root } = template;
    if (root && hole.start === root.start && source.start === owner.start) {
      if (isRoot && isSuffix(owner)) return { ...code, shape: undefined };
      if (bindAlike(root, owner) && hole.parent && bindAlike(hole.parent, owner)) return code;
    }
    throw new Declined(`the parser cannot tell where ${name} starts; put it in parentheses`);
  }
  const inChain = (shapeOf(source)?.optional ?? false) && continuesChain(source);
  if (inChain && !chained && !isRoot) {
    throw new Declined(`the ?. in ${name} would no longer guard what follows it`);
  }
  if (isRoot) return code;
  const incoming = { shape, head: draft.head, inChain, text: () => textOf(page, draft) };
  const leads = site !== undefined && hole.start === template.root?.start;
  const wraps =
    needsParentheses(page.grammar, incoming, hole) ||
    (leads && misleadsAt(leadOf(site), draft.head));
  if (!wraps) return code;
  return {
    draft: draftOf(page, ["(", draft, ")"]),
    shape: plainShape("parenthesized_expression", LEVEL.primary),
  };
}

/** A capture inside a string or a comment of the replacement. */
function inLiteral({ page, token, capture }: Filling, literal: Node, code: Code): Code {
  const text = textOf(page, code.draft);
  const opener = /["'`]/.exec(literal.text)?.[0] ?? "";
  const unsafe = (): never => {
    throw new Declined(`$${token.hole} would end the string or comment that it is put in`);
  };
  if (literal.isComment) {
    return (/^(?:\/\/|#)/.test(literal.text) ? /\n/ : /\*\/|-->/).test(text) ? unsafe() : code;
  }
  const escapes = page.grammar.family === "js" && literal.parent?.kind !== "jsx_attribute";
  if (!escapes)
    return opener !== "" && text.replace(/\\[^]/g, "").includes(opener) ? unsafe() : code;
  // The inside of a string has its escapes already; any other code is quoted as it reads.
  const isEscaped = /^(?:string|template_string)$/.test(capture.nodes[0]?.parent?.kind ?? "");
  const special = isEscaped ? /\\[^]|["'`]|\$\{|\r?\n/g : /[\\"'`]|\$\{|\r?\n/g;
  const escaped = text.replace(special, (found) => {
    if (found.startsWith("\\")) return isEscaped ? found : "\\\\";
    if (found.endsWith("\n")) return opener === "`" ? found : "\\n";
    return found === opener || (found === "${" && opener === "`") ? `\\${found}` : found;
  });
  return { draft: draftOf(page, [escaped]) };
}
