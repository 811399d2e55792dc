import { PNP_RUNTIME } from "../base/install/plug-n-play.js";
import { foldersAbove } from "../base/paths.js";
import { shellQuote } from "../exec/shell-quote.js";

/** What one block of a hook runs. A hook has a block for each folder with a config. */
export interface BlockSpec {
  readonly command: "apply" | "check";
  /** The config's folder, from the repository root; "" for the root itself. */
  readonly folder: string;
  /** The config's name in that folder, where `--config` chose it. */
  readonly config?: string;
}

export const BEGIN = "# repomend:begin";
export const END = "# repomend:end";
/** A file in the common git folder: the path of the repomend that installed the hook. */
export const BIN_RECORD = "repomend-bin";

/** The folders, from the root, where a package manager may have installed repomend for `folder`. */
export function installFolders(folder: string): string[] {
  return folder ? [folder, ...foldersAbove(folder), ""] : [""];
}

export const LOCAL_BIN = "node_modules/.bin/repomend";

/** For `node -p` under Yarn Plug'n'Play: repomend's folder, as the folders given resolve it. */
const LOCATE_IN_PNP =
  'path.dirname(require.resolve("repomend/package.json", { paths: process.argv.slice(1) }))';

/**
 * The lines that run repomend, in POSIX shell. They hold nothing of this machine, so they can be
 * committed, and run in a subshell, so the rest of the hook sees no change of folder or variable.
 */
export function renderBlock({ command, folder, config }: BlockSpec): string {
  const folders = installFolders(folder)
    .map((each) => `"$tree"${each && `/${shellQuote(each)}`}`)
    .join(" ");
  const flag = config === undefined ? "--if-configured" : `--config ${shellQuote(`./${config}`)}`;
  const absent = `no config${folder && ` in ${folder}`} on this branch, so nothing was checked`;
  const lines = [
    `${BEGIN} ${JSON.stringify({ command, folder, config })}`,
    "# `repomend hook install` rewrites these lines. REPOMEND=0 skips them.",
    "(",
    '  [ "${REPOMEND-}" != 0 ] || exit 0',
    "  unset CDPATH",
    '  leave() { printf \'repomend: %s\\n\' "$2" >&2; exit "$1"; }',
    "  configured() {",
    ...(config === undefined ? ANY_CONFIG : [`    [ -f ${shellQuote(`./${config}`)} ]`]),
    "  }",
    '  top=$PWD git=$(cd "$(git rev-parse --git-common-dir)" && pwd) installer=',
    `  [ ! -f "$git/${BIN_RECORD}" ] || IFS= read -r installer <"$git/${BIN_RECORD}"`,
    `  ${folder && `cd ${shellQuote(`./${folder}`)} 2>/dev/null && `}configured ||`,
    `    leave 0 ${shellQuote(absent)}`,
    "  command -v node >/dev/null ||",
    `    leave 1 "node is not on this hook's PATH. Start your git client from a terminal, or add node's folder to its PATH. REPOMEND=0 skips this check."`,
    "  run() {",
    `    "$@" ${command} --staged ${flag} && exit`,
    '    leave $? "the commit is blocked. REPOMEND=0 skips this check."',
    "  }",
    "  # This working tree's, the main working tree's, the PATH's, then the one that installed this.",
    '  for tree in "$top" "${git%/*}"; do',
    `    set -- ${folders}`,
    '    for dir in "$@"; do',
    `      [ ! -f "$dir/${LOCAL_BIN}" ] || run "$dir/${LOCAL_BIN}"`,
    `      pnp=$dir/${PNP_RUNTIME} # Yarn PnP`,
    '      [ -f "$pnp" ] || continue',
    `      package=$(node -r "$pnp" -p '${LOCATE_IN_PNP}' "$@" 2>/dev/null) &&`,
    '        run node -r "$pnp" "$package/bin/repomend.js"',
    "    done",
    "  done",
    '  for bin in "$(command -v repomend)" "$installer"; do',
    '    [ -f "$bin" ] || continue',
    '    case $bin in *.js) run node "$bin" ;; *) run "$bin" ;; esac',
    "  done",
    `  leave 1 "not found in node_modules or on the PATH. Install this project's dependencies. REPOMEND=0 skips this check."`,
    ") || exit",
    END,
  ];
  return `${lines.join("\n")}\n`;
}

// A branch with no config may have no repomend to ask either. In doubt this says yes, and
// --if-configured has the last word. Git marks with S a config that is outside the sparse checkout.
const ANY_CONFIG = [
  '    for file in repomend.config.* .repomendrc*; do [ ! -f "$file" ] || return 0; done',
  `    case $(git --no-literal-pathspecs ls-files -t 'repomend.config.*' '.repomendrc*') in S*) return 0 ;; esac`,
  `    [ -f package.json ] && { grep -Eq '"repomend"[[:space:]]*:[[:space:]]*([^"[:space:]]|$)' package.json || [ $? != 1 ]; }`,
];

/** Reads back what follows `BEGIN` on its line. */
export function parseSpec(json: string): BlockSpec | undefined {
  try {
    const { command, folder, config } = JSON.parse(json) as Record<string, unknown>;
    if ((command !== "apply" && command !== "check") || typeof folder !== "string")
      return undefined;
    return { command, folder, ...(typeof config === "string" && { config }) };
  } catch {
    return undefined;
  }
}
