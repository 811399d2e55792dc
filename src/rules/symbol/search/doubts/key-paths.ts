import { ts } from "ts-morph";
import { findWordOffsets } from "../../compiler/identifiers.js";
import { isCallOf } from "../syntax/expressions.js";
import { findNameNodesAt } from "../syntax/name-nodes.js";
import { isPassedWithHolder } from "./look-alikes.js";
import type { OriginContext } from "./origin-context.js";

const KEY_PATH = /^[\w$]+(?:\.[\w$]+|\[\d+\])+$/;

/** Finds the strings such as the one in `get(state, "user.id")`, which are passed with a holder. */
export function findKeyPaths(context: OriginContext): ts.Node[] {
  const { rule, sources } = context.program;
  return sources.flatMap((file) => {
    const offsets = findWordOffsets(file.text, rule.name).filter(
      (at) => file.text[at - 1] === "." || /[.[]/.test(file.text[at + rule.name.length] ?? ""),
    );
    return findNameNodesAt(file, offsets).filter(
      (node) =>
        ts.isStringLiteralLike(node) &&
        KEY_PATH.test(node.text) &&
        node.text.split(/[.[]/).includes(rule.name) &&
        !isCallOf(node.parent, "console", /./) &&
        isPassedWithHolder(context, node),
    );
  });
}
