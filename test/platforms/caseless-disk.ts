import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { type Files, Folder } from "../support/repo.js";
import { installDebianPackages } from "../support/set-up.js";

/** A disk reports one inode number for each file, one for each spelling of its name, or always 0. */
export type InodeNumbers = "stable" | "per-spelling" | "none";

const SERVER = fileURLToPath(new URL("caseless-disk.py", import.meta.url));

/**
 * Files in a folder that is in no repository, on a disk that ignores case and Unicode normalisation.
 * The disk is unmounted when the test ends.
 */
export async function caselessFolder(files: Files = {}, inodes: InodeNumbers = "stable") {
  installDebianPackages("python3-fusepy");
  const [storage, folder] = [new Folder(), new Folder()];
  const server = spawn("/usr/bin/python3", [SERVER, storage.root, folder.root, inodes]);
  const [ended, complaint] = [once(server, "exit"), text(server.stderr)];
  onTestFinished(async () => {
    spawnSync("umount", ["--lazy", folder.root]);
    server.kill("SIGKILL");
    await ended;
  });
  const mounted = once(server.stdout, "data").then(() => true);
  if (!(await Promise.race([mounted, ended.then(() => false)]))) {
    throw new Error(
      `The platform tests cannot mount a disk. They need root and /dev/fuse.\n${await complaint}`,
    );
  }
  return folder.write(files);
}

/** A real repository on such a disk, with these files committed. Git sets `core.ignoreCase` itself. */
export async function caselessRepo(files: Files = {}, inodes: InodeNumbers = "stable") {
  const repo = await caselessFolder(files, inodes);
  repo.git("init", "-q", "--template=");
  return repo.commitAll();
}
