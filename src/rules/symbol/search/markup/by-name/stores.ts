// Vuex and Pinia reach a store's members through strings, such as `mapState(["name"])`.
import { ts } from "ts-morph";
import { keyOf } from "../../../../../syntax/templates/code/script-syntax.js";
import { hasWord } from "../../../compiler/identifiers.js";
import { pathOfNode } from "../../../compiler/locations.js";
import { ownerNodeOf } from "../../meaning/declarations.js";
import { callWithArgument } from "../../syntax/expressions.js";
import type { MarkupSearch } from "../markup-search.js";
import { describeReceiver, nameOfCallee, type NameReader } from "./reader.js";

const SECTIONS = ["state", "getters", "actions", "mutations"] as const;
type Section = (typeof SECTIONS)[number];

const SECTION_BY_FUNCTION: ReadonlyMap<string, Section> = new Map([
  ["mapState", "state"],
  ["mapWritableState", "state"],
  ["mapGetters", "getters"],
  ["mapActions", "actions"],
  ["mapMutations", "mutations"],
  ["dispatch", "actions"],
  ["commit", "mutations"],
]);
const STORE_CODE = /\b(?:vuex|pinia|defineStore)\b/i;
const STORE_USE =
  /\bmap(?:\w*State|Getters|Actions|Mutations)\b|dispatch|commit|[gG]etters|\.state\b/;

export async function createStoreReader(search: MarkupSearch): Promise<NameReader | undefined> {
  const { rule, files } = search.program;
  const sections = new Set([...search.group].flatMap((node) => listSections(search, node)));
  if (sections.size === 0) return undefined;
  const manifests = files.project.paths.filter((path) => /(?:^|\/)package\.json$/.test(path));
  const literals = ["vuex", "pinia", "nuxt"];
  const users = await files.project.filterByLiterals([...manifests, ...files.sources], literals);
  if (users.length === 0) return undefined;
  const isOwnStore = (store: string): boolean =>
    [...search.group].some((node) => hasWord(node.getSourceFile().text, store));
  return {
    reason: "may be read from its store by name",
    appliesTo: (_path, text) => STORE_USE.test(text),
    reads(node) {
      // A module's namespace comes first, as in "cart/add".
      if (node.text.split("/").at(-1) !== rule.name) return false;
      const receiver = describeReceiver(node);
      if (/(?:^|\.)(?:g|rootG)etters$/.test(receiver)) return sections.has("getters");
      if (/[sS]tore\.state(?:\.\w+)*$/.test(receiver)) return sections.has("state");
      const call = ts.isStringLiteralLike(node) ? callWithArgument(listAround(node)) : undefined;
      const callee = call ? nameOfCallee(call) : "";
      const section = SECTION_BY_FUNCTION.get(callee);
      const [first, second] = call?.arguments ?? [];
      if (!section || !first) return false;
      if (!callee.startsWith("map")) return first === node && sections.has(section);
      if (callWithArgument(node)) return false;
      // Pinia's helpers take the store first, and its mapState reads getters too.
      if (!second || !ts.isIdentifier(first) || !/^use/.test(first.text))
        return sections.has(section);
      const hasSection = sections.has(section) || (section === "state" && sections.has("getters"));
      return hasSection && isOwnStore(first.text);
    },
  };
}

/** The array or object of which `node` is a value, or else the node itself. */
function listAround(node: ts.Node): ts.Node {
  const { parent } = node;
  if (ts.isArrayLiteralExpression(parent)) return parent;
  return ts.isPropertyAssignment(parent) && parent.initializer === node ? parent.parent : node;
}

/** The parts of a store that a declaration may belong to, going by the names around it. */
function listSections({ program }: MarkupSearch, member: ts.Declaration): readonly Section[] {
  const path = pathOfNode(program.files, member);
  const owner = ownerNodeOf(member);
  const holder = ts.findAncestor(owner, (node) => !!keyOf(node as ts.NamedDeclaration));
  const holderName = holder && keyOf(holder as ts.NamedDeclaration);
  const isTopLevel = !ts.findAncestor(member.parent, ts.isFunctionLike);
  const name = holderName ?? (isTopLevel ? /([^/]*)\.\w+$/.exec(path)?.[1] : undefined) ?? "";
  const named = SECTIONS.filter((section) => name.toLowerCase().endsWith(section));
  if (named.length > 0) return named;
  // What a setup store returns may be any of them.
  return holderName?.startsWith("use") && STORE_CODE.test(member.getSourceFile().text)
    ? SECTIONS
    : [];
}
