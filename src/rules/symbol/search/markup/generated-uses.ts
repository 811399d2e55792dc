import { findSegment, sourceOffsetIn } from "../../../../syntax/templates/code/source-map.js";
import type { FileHost } from "../../compiler/file-host.js";
import { pathOfNode } from "../../compiler/locations.js";
import { includesAny, type RenameGroup } from "../grouping/rename-group.js";
import type { NameUse } from "../meaning/uses.js";
import { nameStart } from "../syntax/name-nodes.js";

/**
 * Leaves out the uses that are in doubt only because of how templates are translated: those that no
 * file has, those at a place that is renamed anyway, and attributes, which attributes.ts reports.
 */
export function withoutGeneratedUses(
  files: FileHost,
  group: RenameGroup,
  uses: readonly NameUse[],
): NameUse[] {
  const located = uses.map((use) => {
    const translation = files.templates.translationOf(pathOfNode(files, use.node));
    const offset = nameStart(use.node);
    const segment = translation && findSegment(translation, offset);
    const place = segment && `${sourceOffsetIn(segment, offset)}:${segment.path}`;
    return { use, place, isGenerated: !!translation && (!segment || segment.role === 0) };
  });
  const renamed = new Set(
    located.filter(({ use }) => includesAny(group, use.declarations)).map(({ place }) => place),
  );
  return located
    .filter(({ place, isGenerated }) => !isGenerated && !(place && renamed.has(place)))
    .map(({ use }) => use);
}
