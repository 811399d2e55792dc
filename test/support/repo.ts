import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const PROJECT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(PROJECT, "bin/repomend.js");

export type Files = Record<string, string | Buffer>;
export interface RunOptions {
  cwd?: string;
  env?: Record<string, string>;
  input?: string | Buffer;
}

/** A temporary folder that goes when the test ends. */
export class Folder {
  readonly root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "repomend-")));

  constructor() {
    onTestFinished(() => fs.rmSync(this.root, { recursive: true, force: true }));
  }

  path = (path: string) => join(this.root, path);
  exists = (path: string) => !!fs.lstatSync(this.path(path), { throwIfNoEntry: false });
  bytes = (path: string) => fs.readFileSync(this.path(path));
  read = (path: string) => this.bytes(path).toString();

  write(files: Files) {
    for (const [path, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(path)), { recursive: true });
      fs.writeFileSync(this.path(path), content);
    }
    return this;
  }

  /** Runs any program here, whatever its exit status. */
  spawn(command: string, args: string[], options: RunOptions = {}) {
    const result = spawnSync(command, args, {
      cwd: this.path(options.cwd ?? "."),
      env: { ...process.env, ...options.env },
      input: options.input ?? "",
      maxBuffer: 2 ** 30,
    });
    if (result.error && !result.output) throw result.error;
    return {
      status: result.status,
      signal: result.signal,
      stdout: result.stdout.toString(),
      stderr: result.stderr.toString(),
      raw: result.stdout,
    };
  }

  /** Runs the built CLI. */
  run = (...args: string[]) => this.runWith({}, ...args);
  runWith = (options: RunOptions, ...args: string[]) =>
    this.spawn(process.execPath, [BIN, ...args], options);
  json = (...args: string[]) => JSON.parse(this.run(...args, "--format", "json").stdout);

  /** Runs git, which must succeed. */
  git = (...args: string[]) =>
    execFileSync("git", args, { cwd: this.root, stdio: "pipe", maxBuffer: 2 ** 30 }).toString();

  commitAll() {
    this.git("add", "-A");
    this.git("commit", "-q", "--no-verify", "--allow-empty", "-m", "files");
    return this;
  }

  /** Every file, link and folder outside .git, with its mode and bytes. */
  snapshot() {
    const found: Record<string, string> = {};
    const walk = (folder: string) => {
      const raw = (path: string) => Buffer.from(join(this.root, path), "latin1");
      for (const name of fs.readdirSync(raw(folder), "latin1").sort()) {
        const path = folder ? `${folder}/${name}` : name;
        if (path === ".git") continue;
        const stat = fs.lstatSync(raw(path));
        const mode = (stat.mode & 0o777).toString(8);
        if (stat.isSymbolicLink()) found[path] = `link ${fs.readlinkSync(raw(path))}`;
        else if (stat.isFile()) found[path] = `${mode} ${fs.readFileSync(raw(path), "latin1")}`;
        else {
          found[`${path}/`] = mode;
          walk(path);
        }
      }
    };
    walk("");
    return found;
  }

  /** The paths of the files and links outside .git. */
  list = () =>
    Object.keys(this.snapshot())
      .filter((path) => !path.endsWith("/"))
      .map((path) => Buffer.from(path, "latin1").toString())
      .sort();
}

/** Files in a folder that is in no repository. */
export const plainFolder = (files: Files = {}) => new Folder().write(files);

/** A real repository with these files committed. */
export function gitRepo(files: Files = {}) {
  const repo = plainFolder(files);
  repo.git("init", "-q", "--template=");
  return repo.commitAll();
}

/** A config file with these rules, to spread among a repository's files. */
export const withRules = (...rules: object[]): Files => ({
  "repomend.config.json": JSON.stringify({ rules }),
});
