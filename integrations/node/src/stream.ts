// Follows the server's log of changes.

import { AmbitError, invalidArgument, invalidReply } from "./error.js";
import * as replies from "./replies.js";
import { isRevision } from "./revisions.js";
import type { Transport } from "./transport.js";
import type { FollowOptions, LogEntry } from "./types/changes.js";

// Less than proxies usually let a request wait.
const WAIT_SECONDS = 25;
const EDITS_A_PAGE = 1000;

export async function* follow(
  transport: Transport,
  { after, signal }: FollowOptions,
  mostEdits: number,
): AsyncGenerator<LogEntry, void, undefined> {
  if (after !== undefined && !isRevision(after)) throw invalidArgument("`after` must be a revision from a reply.");
  const query = new URLSearchParams({
    wait: String(WAIT_SECONDS),
    limit: String(EDITS_A_PAGE),
    ...(after && { after }),
  });
  let entry: replies.EntryPart | undefined;
  try {
    for (;;) {
      const reply = await transport.send({ path: `/v1/changes?${String(query)}`, waitMs: WAIT_SECONDS * 1000, signal });
      const { parts, cursor } = replies.logPage(reply);
      for (const part of parts) {
        if (signal?.aborted) return;
        entry ??= { ...part, edits: [] };
        if (entry.number !== part.number) throw invalidReply("leaves a change unfinished");
        entry.edits.push(...part.edits);
        if (entry.edits.length > mostEdits) {
          throw new AmbitError("too_many_results", `A change has more than ${mostEdits} edits; raise \`maxResults\`.`);
        }
        if (part.revision === undefined) continue;
        yield { ...entry, revision: part.revision };
        entry = undefined;
      }
      query.set("after", cursor);
    }
  } catch (error) {
    if (!signal?.aborted) throw error;
  }
}
