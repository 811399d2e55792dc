import { PNP_RUNTIME } from "../../base/install/plug-n-play.js";
import { foldersAbove } from "../../base/paths.js";
import { shellQuote } from "../../exec/command-line/shell-quote.js";

export type HookCommand = "apply" | "check";

/** What one block of a hook runs. A hook has a block for each folder with a config. */
export interface BlockSpec {
  readonly command: HookCommand;
  /** The config's folder, from the repository root; "" for the root itself. */
  readonly folder: string;
  /** The config's file name, if `--config` gave one. */
  readonly config?: string;
}

export const BLOCK_BEGIN = "# repomend:begin";
export const BLOCK_END = "# repomend:end";
export const INSTALLER_RECORD = "repomend-bin";
export const LOCAL_BIN = "node_modules/.bin/repomend";

/** The folders, from the root, where a package manager may have installed repomend for `folder`. */
export function listInstallFolders(folder: string): string[] {
  return folder ? [folder, ...foldersAbove(folder), ""] : [""];
}

/** A `node -p` script for Yarn Plug'n'Play: prints repomend's folder, resolved from its arguments. */
const LOCATE_IN_PNP =
  'path.dirname(require.resolve("repomend/package.json", { paths: process.argv.slice(1) }))';

/**
 * Returns the POSIX shell lines that run repomend. They name no path on this machine, so they can be
 * committed. They run in a subshell, so the rest of the hook keeps its folder and its variables.
 */
export function renderBlock({ command, folder, config }: BlockSpec): string {
  const folders = listInstallFolders(folder)
    .map((dir) => `"$tree"${dir && `/${shellQuote(dir)}`}`)
    .join(" ");
  const flag = config === undefined ? "--if-configured" : `--config ${shellQuote(`./${config}`)}`;
  const noConfigMessage = `no config${folder && ` in ${folder}`} on this branch, so nothing was checked`;
  const lines = [
    `${BLOCK_BEGIN} ${JSON.stringify({ command, folder, config })}`,
    "# `repomend hook install` rewrites these lines. REPOMEND=0 skips them.",
    "(",
    '  [ "${REPOMEND-}" != 0 ] || exit 0',
    "  unset CDPATH",
    '  leave() { printf \'repomend: %s\\n\' "$2" >&2; exit "$1"; }',
    "  configured() {",
    ...(config === undefined ? TEST_FOR_ANY_CONFIG : [`    [ -f ${shellQuote(`./${config}`)} ]`]),
    "  }",
    '  top=$PWD git=$(cd "$(git rev-parse --git-common-dir)" && pwd) installer=',
    `  [ ! -f "$git/${INSTALLER_RECORD}" ] || IFS= read -r installer <"$git/${INSTALLER_RECORD}"`,
    `  ${folder && `cd ${shellQuote(`./${folder}`)} 2>/dev/null && `}configured ||`,
    `    leave 0 ${shellQuote(noConfigMessage)}`,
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
    BLOCK_END,
  ];
  return `${lines.join("\n")}\n`;
}

// The shell looks for a config itself, because a branch without one may lack repomend too. When in
// doubt it succeeds, and --if-configured decides. `ls-files -t` prints S outside a sparse checkout.
const TEST_FOR_ANY_CONFIG = [
  '    for file in repomend.config.* .repomendrc*; do [ ! -f "$file" ] || return 0; done',
  `    case $(git --no-literal-pathspecs ls-files -t 'repomend.config.*' '.repomendrc*') in S*) return 0 ;; esac`,
  `    [ -f package.json ] && { grep -Eq '"repomend"[[:space:]]*:[[:space:]]*([^"[:space:]]|$)' package.json || [ $? != 1 ]; }`,
];

/** Parses the JSON on a block's first line. Returns undefined if it is not a valid spec. */
export function parseBlockSpec(json: string): BlockSpec | undefined {
  try {
    const { command, folder, config } = JSON.parse(json) as Record<string, unknown>;
    if ((command !== "apply" && command !== "check") || typeof folder !== "string")
      return undefined;
    return { command, folder, ...(typeof config === "string" && { config }) };
  } catch {
    return undefined;
  }
}
