// Judges any number of questions, in as few requests as the server's limits allow.

import { type AmbitError, asAmbitError } from "./error.js";
import { encode } from "./json.js";
import * as replies from "./replies.js";
import * as requests from "./requests.js";
import type { Decision } from "./types/answers.js";
import type { Question } from "./types/questions.js";

const MOST_ITEMS = 10_000;
// Half of the server's default, which also keeps a batch within its limit on values.
const MOST_BYTES = 4 * 1024 * 1024;

interface Item {
  index: number;
  json: string;
}

/** A decision for each question. A bad question spoils no other. */
export async function decideEach(
  questions: readonly Question[],
  send: (body: string) => Promise<Record<string, unknown>>,
): Promise<Decision[]> {
  const decisions = new Array<Decision>(questions.length);
  const items: Item[] = [];
  for (const [index, question] of questions.entries()) {
    try {
      items.push({ index, json: encode(requests.evaluation(question)) });
    } catch (cause) {
      decisions[index] = replies.failure(asAmbitError(cause));
    }
  }

  // After one of these, the rest is not sent: each part could take a whole time-out.
  let outage: AmbitError | undefined;
  const judge = async (part: Item[]) => {
    try {
      if (outage) throw outage;
      const body = `{"options":{"explain":true},"evaluations":[${part.map((item) => item.json).join()}]}`;
      return replies.decisions(await send(body), part.length);
    } catch (cause) {
      const error = asAmbitError(cause);
      if (error.code === "timeout" || error.code === "unreachable") outage = error;
      return part.map(() => replies.failure(error));
    }
  };
  for (const part of partsOf(items)) {
    const answers = await judge(part);
    for (const [place, { index }] of part.entries()) decisions[index] = answers[place] as Decision;
  }
  return decisions;
}

function* partsOf(items: Item[]): Generator<Item[]> {
  let part: Item[] = [];
  let bytes = 0;
  for (const item of items) {
    const size = Buffer.byteLength(item.json);
    if (part.length === MOST_ITEMS || (part.length > 0 && bytes + size > MOST_BYTES)) {
      yield part;
      [part, bytes] = [[], 0];
    }
    part.push(item);
    bytes += size;
  }
  if (part.length > 0) yield part;
}
