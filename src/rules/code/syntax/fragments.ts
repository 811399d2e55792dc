import type { Span } from "../../../text/edits.js";
import type { Grammar } from "./grammars.js";
import { contains, descendants, type SyntaxNode, parseSnippet } from "./node.js";

/** The code to put before and after a fragment, such as a property, so that it parses. */
export type Frame = readonly [string, string];

export const FRAME = {
  bare: ["", ""],
  expression: ["(", "\n)"],
  argument: ["_(", "\n)"],
  property: ["({", "\n})"],
  type: ["type _ = ", "\n"],
} as const;

const FRAMES_BY_LANGUAGE: Readonly<Record<string, readonly Frame[]>> = {
  js: [
    FRAME.type,
    FRAME.property,
    ["class _ {", "\n}"],
    ["switch (_) {", "\n}"],
    ["try {} ", ""],
    ["", " class _ {}"],
    ["<_ ", "\n/>"],
    ["let ", ""],
    ["function _(", "\n) {}"],
    ["interface _ {", "\n}"],
  ],
  Css: [
    ["_ {", "}"],
    ["_ { _: ", "; }"],
    ["", " {}"],
  ],
  go: [
    ["func _() {\n", "\n}"],
    ["var _ ", "\n"],
  ],
  java: [["class A { void f() {\n", ";\n} }"]],
  csharp: [["class A { void F() {\n", ";\n} }"]],
  rust: [["fn f() {\n", "\n}"]],
  c: [["void f() {\n", ";\n}"]],
  cpp: [["void f() {\n", ";\n}"]],
  php: [["<?php ", ";"]],
};

export function framesOf(grammar: Grammar): readonly Frame[] {
  const frames = FRAMES_BY_LANGUAGE[grammar.family === "js" ? "js" : grammar.name] ?? [];
  // At the top of a file these grammars misread a call or a property, or take it for text.
  const triesFramesFirst = ["Css", "go", "c", "cpp", "php"].includes(grammar.name);
  return triesFramesFirst ? [...frames, FRAME.bare] : [FRAME.bare, ...frames];
}

/** A piece of code, parsed in a frame. Offsets count from the start of the frame. */
export interface Fragment extends Span {
  readonly root: SyntaxNode;
  readonly frame: Frame;
  /** The nodes that lie wholly in the fragment, in source order. */
  readonly nodes: readonly SyntaxNode[];
  /** The outermost of those, without the comments. */
  readonly topNodes: readonly SyntaxNode[];
  readonly isValid: boolean;
  /** Captures that the grammar could not place. The fragment is valid only if their code fits. */
  readonly unplacedCaptures: readonly SyntaxNode[];
}

const CAPTURE = /^\$+\w*$/;

/** `parsed` is `shown` with something that the grammar accepts in the place of each capture. */
export function parseFragment(
  grammar: Grammar,
  frame: Frame,
  parsed: string,
  shown: string,
): Fragment {
  const [before, after] = frame;
  const root = parseSnippet(grammar, before + parsed + after, before + shown + after);
  const span = { start: before.length, end: before.length + parsed.length };
  const allNodes = descendants(root);
  const isValid = allNodes.every((node) => {
    if (node.kind === "ERROR") return CAPTURE.test(node.text);
    return node.start < node.end || node.kind === ";" || !node.parent || node.kind === "block";
  });
  const nodes = allNodes.filter(
    (node) => node.parent && node.start < node.end && contains(span, node),
  );
  const depth = nodes.reduce((least, node) => Math.min(least, node.depth), Infinity);
  const topNodes = nodes.filter((node) => node.depth === depth && !node.isComment);
  const unplacedCaptures = allNodes.filter(({ kind }) => kind === "ERROR");
  return { ...span, root, frame, nodes, topNodes, isValid, unplacedCaptures };
}
