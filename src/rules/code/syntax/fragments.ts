import type { Span } from "../../../text/edits.js";
import type { Grammar } from "./grammars.js";
import { contains, descendants, type Node, parseSnippet } from "./node.js";

/** What to put before and after a piece of code so that it parses. */
type Frame = readonly [string, string];

export const BARE: Frame = ["", ""];
export const EXPRESSION: Frame = ["(", "\n)"];
export const ARGUMENT: Frame = ["_(", "\n)"];
export const PROPERTY: Frame = ["({", "\n})"];
export const TYPE: Frame = ["type _ = ", "\n"];

const FRAMES: Readonly<Record<string, readonly Frame[]>> = {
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

/** The frames in which code of a grammar may make sense, likeliest first. */
export function framesOf(grammar: Grammar): readonly Frame[] {
  const frames = FRAMES[grammar.family === "js" ? "js" : grammar.name] ?? [];
  // At the top of a file these read a call or a property as something else, or as plain text.
  const framedFirst = ["Css", "go", "c", "cpp", "php"].includes(grammar.name);
  return framedFirst ? [...frames, BARE] : [BARE, ...frames];
}

/** A piece of code, parsed in a frame. Offsets count from the start of the frame. */
export interface Fragment extends Span {
  readonly root: Node;
  readonly frame: Frame;
  /** The nodes that lie wholly in the piece, in source order. */
  readonly nodes: readonly Node[];
  readonly isValid: boolean;
  /** It is valid only if the captures that the grammar could not place stand for something that fits. */
  readonly strayCaptures: readonly Node[];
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
  const all = descendants(root);
  const isValid = all.every((node) => {
    if (node.kind === "ERROR") return CAPTURE.test(node.text);
    return node.start < node.end || node.kind === ";" || !node.parent || node.kind === "block";
  });
  const nodes = all.filter((node) => node.parent && node.start < node.end && contains(span, node));
  const strayCaptures = all.filter(({ kind }) => kind === "ERROR");
  return { ...span, root, frame, nodes, isValid, strayCaptures };
}

/** The outermost nodes of a fragment, comments aside. */
export function topNodes({ nodes }: Fragment): Node[] {
  const depth = nodes.reduce((least, node) => Math.min(least, node.depth), Infinity);
  return nodes.filter((node) => node.depth === depth && !node.isComment);
}
