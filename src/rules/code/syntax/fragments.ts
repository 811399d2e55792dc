import type { Span } from "../../../text/edits.js";
import type { Grammar } from "./grammars.js";
import { contains, descendants, type SyntaxNode, parseSnippet } from "./node.js";

/** The code to put before and after a fragment, such as a property, so that it parses. */
type FragmentFrame = readonly [string, string];

export const BARE: FragmentFrame = ["", ""];
export const EXPRESSION: FragmentFrame = ["(", "\n)"];
export const ARGUMENT: FragmentFrame = ["_(", "\n)"];
export const PROPERTY: FragmentFrame = ["({", "\n})"];
export const TYPE: FragmentFrame = ["type _ = ", "\n"];

const FRAMES: Readonly<Record<string, readonly FragmentFrame[]>> = {
  js: [
    TYPE,
    PROPERTY,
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

/** Returns the frames in which a grammar's fragments may parse, the likeliest first. */
export function framesOf(grammar: Grammar): readonly FragmentFrame[] {
  const frames = FRAMES[grammar.family === "js" ? "js" : grammar.name] ?? [];
  // At the top of a file these grammars misread a call or a property, or take it for text.
  const triesFramesFirst = ["Css", "go", "c", "cpp", "php"].includes(grammar.name);
  return triesFramesFirst ? [...frames, BARE] : [BARE, ...frames];
}

/** A piece of code, parsed in a frame. Offsets count from the start of the frame. */
export interface Fragment extends Span {
  readonly root: SyntaxNode;
  readonly frame: FragmentFrame;
  /** The nodes that lie wholly in the fragment, in source order. */
  readonly nodes: readonly SyntaxNode[];
  readonly isValid: boolean;
  /** Captures that the grammar could not place. The fragment is valid only if their code fits. */
  readonly unplacedCaptures: readonly SyntaxNode[];
}

const CAPTURE = /^\$+\w*$/;

/** `parsed` is `shown` with something that the grammar accepts in the place of each capture. */
export function parseFragment(
  grammar: Grammar,
  frame: FragmentFrame,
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
  const unplacedCaptures = allNodes.filter(({ kind }) => kind === "ERROR");
  return { ...span, root, frame, nodes, isValid, unplacedCaptures };
}

/** Returns the outermost nodes of a fragment, without its comments. */
export function findTopNodes({ nodes }: Fragment): SyntaxNode[] {
  const depth = nodes.reduce((least, node) => Math.min(least, node.depth), Infinity);
  return nodes.filter((node) => node.depth === depth && !node.isComment);
}
