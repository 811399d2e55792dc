import type { Span } from "../../../../text/edits.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { MatchFix } from "../model/fix.js";
import type { Rope } from "../model/rope.js";
import type { SourceLayout } from "../model/source-layout.js";

/** A span of the source, and the final code that a fix puts there. A deletion may have two. */
export interface PlacedFix extends Span {
  readonly fix: MatchFix;
  readonly rope: Rope;
}

/** The script or capture that fixes lie in. The code around a capture will not stay around it. */
export interface PlacementBounds extends Span {
  readonly oldParent?: SyntaxNode | undefined;
  /** A fix that replaces the whole capture. It is fitted later, to the capture's hole. */
  readonly wholeFix?: MatchFix | undefined;
}

/** The state of placing a list of fixes, from first to last. */
export interface FixPlacement {
  readonly layout: SourceLayout;
  readonly bounds: PlacementBounds;
  readonly fixesByStart: ReadonlyMap<number, MatchFix>;
  readonly placed: PlacedFix[];
  /** Whether each statement that a fix changed is left with no semicolon, by its end offset. */
  readonly lacksSemicolonAt: Map<number, boolean>;
}
