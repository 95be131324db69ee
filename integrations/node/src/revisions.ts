import { invalidArgument } from "./error.js";

/** A revision starts with its place in the log. */
export const isRevision = (value: unknown): value is string =>
  typeof value === "string" && /^\d{1,20}-[0-9a-f]{16}$/.test(value);

const later = (first: string, second: string | undefined) =>
  second !== undefined && parseInt(second, 10) > parseInt(first, 10) ? second : first;

/**
 * Remembers the client's last change, so that its questions see it on any node.
 *
 * It forgets after `holdMs`. By then every node has the change or refuses to answer, and a revision that a restore
 * undid would otherwise be refused for ever.
 */
export class OwnRevision {
  readonly #holdMs: number;
  #revision: string | undefined;
  #until = 0;

  constructor(holdMs: number) {
    this.#holdMs = holdMs;
  }

  /** Replies may come in any order. */
  remember(revision: string): void {
    this.#revision = later(revision, this.#held());
    this.#until = performance.now() + this.#holdMs;
  }

  /** What to send as `Ambit-Revision`, for a caller who wants at least `wanted`. */
  atLeast(wanted: string | undefined): string | undefined {
    if (wanted === undefined) return this.#held();
    if (!isRevision(wanted)) throw invalidArgument("The revision must be one from a reply.");
    return later(wanted, this.#held());
  }

  #held(): string | undefined {
    return performance.now() < this.#until ? this.#revision : undefined;
  }
}
