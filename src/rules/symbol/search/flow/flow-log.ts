import { ts } from "ts-morph";
import type { LoadedProgram, ProgramLoader } from "../../compiler/program.js";
import { walkTree } from "../../compiler/walk.js";
import { type Declarations, findProperty } from "../meaning/declarations.js";
import { isUntyped } from "../meaning/types.js";
import { createTypeComparer } from "./compare-types.js";
import { listFlowsAt } from "./flow-sites.js";

/** A place where a value loses its type, or gains one. */
export interface UntypedFlow {
  readonly site: ts.Node;
  /** The side that has members. */
  readonly type: ts.Type;
  readonly untyped: ts.Type;
}

/** What the flows of the files that were read so far say about the rule's name. */
export interface FlowLog {
  readonly links: Declarations[];
  /** Where the name meets a key that has no declaration, as in `Record<Keys, T>`. */
  readonly undeclaredSites: Set<ts.Node>;
  /** Members that meet a member with the new name, which they would then fill or be filled by. */
  readonly meetingNewName: { members: Declarations; other: ts.Declaration }[];
  readonly toUntyped: UntypedFlow[];
  readonly fromUntyped: UntypedFlow[];
}

export interface FlowReader {
  readonly log: FlowLog;
  /** Adds the flows of those files that it has not read yet. Returns false if there are none. */
  read(files: readonly ts.SourceFile[]): Promise<boolean>;
}

export function createFlowReader(loader: ProgramLoader, program: LoadedProgram): FlowReader {
  const { checker, rule } = program;
  const log: FlowLog = {
    links: [],
    undeclaredSites: new Set(),
    meetingNewName: [],
    toUntyped: [],
    fromUntyped: [],
  };
  let site: ts.Node;
  const compare = createTypeComparer(program, {
    onObjects(actual, expected) {
      const sides = [actual, expected];
      const lacking = sides.filter((type) => !type.getProperty(rule.name));
      if (lacking.length === 2) return;
      const members = sides.map((type) => findProperty(checker, type, rule.name));
      const [without] = lacking;
      if (without) {
        const [other] = rule.newName ? findProperty(checker, without, rule.newName) : [];
        const hasBoth = sides.every((type) => type.getProperty(rule.newName ?? ""));
        if (other && !hasBoth) log.meetingNewName.push({ members: members.flat(), other });
      } else if (members.every(({ length }) => length > 0)) log.links.push(members.flat());
      else log.undeclaredSites.add(site);
    },
    onUntyped(actual, expected) {
      if (isUntyped(checker, expected))
        log.toUntyped.push({ site, type: actual, untyped: expected });
      else log.fromUntyped.push({ site, type: expected, untyped: actual });
    },
  });
  const visit = (node: ts.Node): void => {
    site = node;
    listFlowsAt(checker, node).forEach(compare);
    if (!ts.isThrowStatement(node)) return;
    const type = checker.getTypeAtLocation(node.expression);
    log.toUntyped.push({ site, type, untyped: checker.getUnknownType() });
  };
  const done = new Set<ts.SourceFile>();
  return {
    log,
    async read(files) {
      const unread = files.filter((file) => !done.has(file));
      await loader.forEachFile(unread, "searching", (file) => {
        done.add(file);
        walkTree(file, visit);
      });
      return unread.length > 0;
    },
  };
}
