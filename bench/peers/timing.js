// The peer's side of the protocol that embedded.py describes.
import { readFileSync } from "node:fs";
import { performance } from "node:perf_hooks";
import { stdout } from "node:process";

/** @param {string} path */
export function readLines(path) {
  return readFileSync(path, "utf8").trimEnd().split("\n");
}

/**
 * Asks each check at most once, and throws at a wrong answer. A fifth of the time, or of the checks
 * if that comes first, is a warm-up. Building a request is not timed.
 * @template {{allowed: boolean}} Check
 * @template Request
 * @param {Check[]} checks
 * @param {number} seconds
 * @param {(check: Check) => Request} prepare
 * @param {(request: Request) => boolean | Promise<boolean>} ask
 */
export async function timeChecks(checks, seconds, prepare, ask) {
  stdout.write("loaded\n");
  let next = 0;
  /** @param {number} share */
  async function spend(share) {
    const first = next;
    const end = Math.min(checks.length, first + checks.length * share);
    const deadline = performance.now() + seconds * share * 1e3;
    let milliseconds = 0;
    do {
      const check = checks[next++];
      const request = prepare(check);
      const start = performance.now();
      const answer = ask(request);
      const allowed = typeof answer === "boolean" ? answer : await answer;
      milliseconds += performance.now() - start;
      if (allowed !== check.allowed) throw new Error(`wrong answer to ${JSON.stringify(check)}`);
    } while (next < end && performance.now() < deadline);
    return { checks: next - first, nanoseconds: (milliseconds * 1e6) / (next - first) };
  }
  await spend(0.2);
  stdout.write(JSON.stringify(await spend(0.8)) + "\n");
}
