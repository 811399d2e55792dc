import type { ts } from "ts-morph";
import type { LoadedProgram } from "../../compiler/program.js";
import type { Holders } from "./holders.js";

export interface OriginContext {
  readonly program: LoadedProgram;
  readonly holders: Holders;
  /** True if a holder could arrive at this node by a way that cannot be traced. */
  readonly isInReach: (node: ts.Node) => boolean;
  /** True if the node's file can name a holder, so that code outside the project may pass it one. */
  readonly isImporter: (node: ts.Node) => boolean;
  readonly isThrown: () => boolean;
}

/** A node to trace, and whether the value is a part of that node's, and not the whole of it. */
export type Source = readonly [node: ts.Node, isPart: boolean];
/** A holder that was found, whether one may come from where the trace ends, or more to trace. */
export type Step = "holder" | boolean | Source;
