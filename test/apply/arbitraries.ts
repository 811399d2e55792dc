import * as fs from "node:fs";
import fc from "fast-check";
import iconv from "iconv-lite";
import { diskPath, folderOf, isWithin } from "../../src/base/paths.js";
import { RepomendError } from "../../src/index.js";
import { Folder } from "../support/repo.js";
import { planOf } from "./world.js";

const plainName = fc.constantFrom("a", "b", "c", "A", "old", "old.txt", "b.txt");
const oddName = fc.constantFrom(
  ...["a b", " old ", "-rf", "größe", "日本", "[id]", "*", ":x", 'q"', "back\\", ".dot"],
  ...["new\nline", "tab\t", "cr\r", "\x1b[m", "raw\udcff", "a b/c", "old".repeat(70)],
);
const name = fc.oneof({ arbitrary: plainName, weight: 2 }, oddName);
const pathOf = (part: fc.Arbitrary<string>) =>
  fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => parts.join("/"));
const anyPath = pathOf(name);

const word = fc.constantFrom(
  ...["old", "old", "x", "x old x", "", "", " ", "é", "表", "😀", "\r", "-- a", "\\ No", "@@"],
);
const text = fc
  .tuple(
    fc.array(fc.tuple(word, word, fc.boolean()), { maxLength: 24, size: "max" }),
    fc.constantFrom("\n", "\r\n", "mixed"),
    word,
  )
  .map(([lines, ending, last]) => {
    const end = (flip: boolean) => (ending !== "mixed" ? ending : flip ? "\n" : "\r\n");
    return lines.map(([a, b, flip]) => a + b + end(flip)).join("") + last;
  });
const ENCODERS: Record<string, (text: string) => Buffer> = {
  "utf-8": (one) => Buffer.from(one),
  "utf-8 with BOM": (one) => Buffer.from(`\ufeff${one}`),
  "utf-16le": (one) => iconv.encode(one, "utf-16le", { addBOM: true }),
  "utf-16be": (one) => iconv.encode(one, "utf-16be", { addBOM: true }),
  latin1: (one) => iconv.encode(one, "latin1"),
  shift_jis: (one) => iconv.encode(one, "shift_jis"),
  binary: (one) => Buffer.from(`\0\0\x01${one}`),
  empty: () => Buffer.alloc(0),
};

const file = fc.record({
  path: anyPath,
  text,
  encoding: fc.constantFrom("utf-8", "utf-8", ...Object.keys(ENCODERS)),
  mode: fc.constantFrom(0o644, 0o644, 0o755, 0o600, 0o444, 0o664),
  folderMode: fc.constantFrom(0o755, 0o700, 0o775),
  link: fc.constantFrom("a", "b", ".", "old.txt", "no where"),
  isLink: fc.integer({ min: 0, max: 5 }).map((n) => n === 5),
});
export type Tree = readonly (typeof file extends fc.Arbitrary<infer One> ? One : never)[];

export const nested = (a: string, b: string) => isWithin(a, b) || isWithin(b, a);

const anyTree: fc.Arbitrary<Tree> = fc
  .array(file, { minLength: 2, maxLength: 8, size: "max" })
  .map((files) =>
    files.filter(({ path }, at) => !files.slice(0, at).some((one) => nested(one.path, path))),
  );

export function plant(tree: Tree) {
  const folder = new Folder();
  for (const { path, text, encoding, mode, folderMode, link, isLink } of tree) {
    const [at, above] = [diskPath(folder.root, path), diskPath(folder.root, folderOf(path))];
    fs.mkdirSync(above, { recursive: true });
    fs.chmodSync(above, folderMode);
    if (isLink) fs.symlinkSync(link, at);
    else {
      fs.writeFileSync(at, ENCODERS[encoding]!(text));
      fs.chmodSync(at, mode);
    }
  }
  return folder;
}

const replace = fc.constantFrom("", "new", "old old", "\n", "a\nb", "\nz\n", "é", "表", "[$&]");
const encoding = fc.constantFrom({}, {}, { encoding: "latin1" }, { encoding: "shift_jis" });
const regex = fc.constantFrom(
  ...["^", "$", "x*", "\\n", "\\n\\n", "old\\n", "\\nold", "^old.*\\n", "\\s+", "\\r\\n", "\\r"],
  ...["^$", "(?<![^])", "(?![^])", "[^]+", "old[^]*?x", "\\b", "^.*\\n?", "\\n(?![^])"],
);
const onConflict = fc.constantFrom("error", "skip", "suffix", "overwrite", "overwrite");

/** Rules about contents and paths, aimed at the files of a tree. */
function rulesFor(tree: Tree): fc.Arbitrary<object[]> {
  const present = fc.constantFrom(...tree.flatMap(({ path }) => [path, folderOf(path) || path]));
  const source = fc.oneof({ arbitrary: present, weight: 3 }, fc.constantFrom("*.txt", "a/**"));
  const to = fc.oneof(present, anyPath, fc.constantFrom("out/", "{path}/in", "{dir}/x{name}"));
  const content = fc.oneof(
    fc.record({ text: fc.constantFrom("old", "x", "old\n", "é", "表"), replace }),
    fc.record({ regex, replace }),
  );
  const rule = fc.oneof(
    { weight: 5, arbitrary: fc.tuple(content, encoding).map(([a, b]) => ({ ...a, ...b })) },
    fc.record({
      rename: fc.constantFrom("old", "a", "^", "b"),
      replace: fc.constantFrom("b", "A", "a/", "n w"),
      part: fc.constantFrom("name", "dirs", "path"),
      onConflict,
    }),
    { weight: 2, arbitrary: fc.record({ move: source, to, onConflict }) },
    fc.record({ copy: source, to, onConflict }),
    fc.record({ copy: source, to, onConflict, substitute: fc.constant({ old: "new" }) }),
    fc.record({ delete: source }),
  );
  return fc.array(rule, { minLength: 1, maxLength: 4 });
}

export const anyJob = anyTree.chain((tree) =>
  fc.record({
    tree: fc.constant(tree),
    rules: rulesFor(tree),
    maxFileSize: fc.constantFrom(undefined, undefined, undefined, 60),
  }),
);

/** A plan that changes something. Any other case, or one that the planner refuses, is passed over. */
export async function planOrPass(...args: Parameters<typeof planOf>) {
  const plan = await planOf(...args).catch((error: unknown) => {
    if (error instanceof RepomendError && ["conflict", "rule"].includes(error.code)) return;
    throw error;
  });
  fc.pre(!!plan && plan.changes.length > 0);
  return plan;
}
