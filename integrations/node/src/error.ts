import type { Fault } from "./types/changes.js";

/** A call that has no answer. Treat it as a denial. */
export class AmbitError extends Error {
  override readonly name = "AmbitError";
  /**
   * The server's, or one of `invalid_argument`, `unreachable`, `timeout`, `aborted`, `invalid_reply` and
   * `too_many_results`.
   */
  readonly code: string;
  /** The HTTP status, if the server refused. */
  readonly status: number | undefined;
  /** What is wrong with a change. */
  readonly faults: readonly Fault[];

  constructor(code: string, message: string, details: { status?: number; faults?: Fault[]; cause?: unknown } = {}) {
    super(message, "cause" in details ? { cause: details.cause } : {});
    this.code = code;
    this.status = details.status;
    this.faults = details.faults ?? [];
  }
}

export const invalidArgument = (message: string) => new AmbitError("invalid_argument", message);

export const invalidReply = (what: string) => new AmbitError("invalid_reply", `Ambit's reply ${what}.`);

/** Whatever else is thrown during a call comes from an argument of the wrong shape. */
export function asAmbitError(cause: unknown): AmbitError {
  if (cause instanceof AmbitError) return cause;
  const detail = cause instanceof Error ? cause.message : "reading it threw";
  return new AmbitError("invalid_argument", `An argument cannot be read: ${detail}.`, { cause });
}
