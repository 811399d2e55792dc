/** What went wrong. Only "partial", which means that a rollback failed, leaves anything changed. */
export type ErrorCode =
  "usage" | "config" | "git" | "conflict" | "rule" | "io" | "partial" | "interrupted";

export interface ErrorParts {
  /** The places or values involved, one per line. */
  readonly details?: readonly string[];
  /** What to do next, as a sentence. */
  readonly hint?: string;
  readonly cause?: unknown;
}

/** Every failure that repomend expects. Anything else that it throws is a bug. */
export class RepomendError extends Error {
  readonly code: ErrorCode;
  readonly details: readonly string[];
  readonly hint: string | undefined;

  constructor(code: ErrorCode, message: string, parts: ErrorParts = {}) {
    super(message, parts.cause === undefined ? undefined : { cause: parts.cause });
    this.name = "RepomendError";
    this.code = code;
    this.details = parts.details ?? [];
    this.hint = parts.hint;
  }
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** The message of a system error without its call and path, such as `EACCES: permission denied`. */
export function systemMessageOf(thrown: unknown): string {
  return messageOf(thrown).replace(/,.*/s, "");
}

/** The code of a system error, such as `ENOENT`. */
export function errnoOf(thrown: unknown): string | undefined {
  const code: unknown = (thrown as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/** Runs `work`. Returns undefined if it fails with one of these codes, and rethrows anything else. */
export function ignoreErrors<T>(codes: readonly string[], work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (codes.includes(errnoOf(error) ?? "")) return undefined;
    throw error;
  }
}

export function rethrowSystemError(thrown: unknown): never {
  if (!(thrown instanceof Error && "syscall" in thrown)) throw thrown;
  throw new RepomendError("io", thrown.message, {
    hint: "Check the path, its permissions and the free space, then run this again.",
    cause: thrown,
  });
}

export function throwIfInterrupted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new RepomendError("interrupted", "interrupted");
}
