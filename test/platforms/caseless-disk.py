"""Serves a folder through FUSE as a disk that ignores case and Unicode normalisation in names.

Like APFS, the disk keeps each name as it was first written.
Usage: caseless-disk.py STORAGE MOUNT_POINT stable|per-spelling|none
The last argument says which inode numbers the disk reports.
"""

import errno
import os
import sys
import unicodedata

import fusepy


def comparable(name):
    return unicodedata.normalize("NFD", name).casefold()


class CaselessDisk(fusepy.Operations):
    use_ns = True

    def __init__(self, storage, inodes):
        self.storage = storage
        self.inodes = inodes

    def stored(self, path):
        """Where `path` is in the storage folder, or where it would be made."""
        exact = self.storage + path
        if os.path.lexists(exact):
            return exact
        parent, name = os.path.split(path)
        folder = self.stored(parent)
        wanted = comparable(name)
        matches = (entry for entry in os.listdir(folder) if comparable(entry) == wanted)
        return os.path.join(folder, next(matches, name))

    def init(self, _root):
        print("mounted", flush=True)

    def getattr(self, path, handle=None):
        found = os.fstat(handle) if handle else os.lstat(self.stored(path))
        return {
            "st_ino": found.st_ino if self.inodes == "stable" else 0,
            "st_mode": found.st_mode,
            "st_nlink": found.st_nlink,
            "st_uid": found.st_uid,
            "st_gid": found.st_gid,
            "st_size": found.st_size,
            "st_atime": found.st_atime_ns,
            "st_mtime": found.st_mtime_ns,
            "st_ctime": found.st_ctime_ns,
        }

    def readdir(self, path, _handle):
        return [".", "..", *os.listdir(self.stored(path))]

    def rename(self, source, destination):
        source, existing = self.stored(source), self.stored(destination)
        # A file that replaces another takes over its spelling. One renamed to itself is respelt.
        respelt = os.path.join(os.path.dirname(existing), os.path.basename(destination))
        os.rename(source, respelt if source == existing else existing)

    def create(self, path, mode, _info=None):
        return os.open(self.stored(path), os.O_CREAT | os.O_EXCL | os.O_RDWR, mode)

    def open(self, path, flags):
        return os.open(self.stored(path), flags)

    def read(self, _path, length, position, handle):
        return os.pread(handle, length, position)

    def write(self, _path, content, position, handle):
        return os.pwrite(handle, content, position)

    def release(self, _path, handle):
        os.close(handle)

    def link(self, _path, _existing):
        # FUSE would take the two names for two files, so this disk has no hard links, like exFAT.
        raise fusepy.FuseOSError(errno.EPERM)

    def symlink(self, path, target):
        os.symlink(target, self.stored(path))

    def readlink(self, path):
        return os.readlink(self.stored(path))

    def utimens(self, path, times=None):
        os.utime(self.stored(path), **({"ns": times} if times else {}), follow_symlinks=False)


def forward(call):
    def operation(disk, path, *args):
        call(disk.stored(path), *args)

    return operation


for operation_name in ("mkdir", "rmdir", "unlink", "chmod"):
    setattr(CaselessDisk, operation_name, forward(getattr(os, operation_name)))
CaselessDisk.chown = forward(os.lchown)
CaselessDisk.truncate = forward(lambda path, length, _handle=None: os.truncate(path, length))

storage_folder, mount_point, inode_numbers = sys.argv[1:]
os.umask(0)
fusepy.FUSE(
    CaselessDisk(storage_folder, inode_numbers),
    mount_point,
    foreground=True,
    nothreads=True,
    # Left to itself, FUSE numbers each path that it is asked about.
    use_ino=inode_numbers != "per-spelling",
    # The kernel does not know that two spellings are one file, so it must cache neither.
    attr_timeout=0,
    entry_timeout=0,
    negative_timeout=0,
)
