// Reads the server's replies, and throws for any that is not of the expected shape.

import { AmbitError, invalidReply } from "./error.js";
import { isRecord } from "./json.js";
import { isRevision } from "./revisions.js";
import type { Condition, Decision, Explanation, Filter, Page } from "./types/answers.js";
import type { Fault, LogEntry, Outcome } from "./types/changes.js";
import type { Scalar } from "./types/questions.js";

function lacks(field: string): never {
  throw invalidReply(`has no valid \`${field}\``);
}

const record = (value: unknown, field: string) => (isRecord(value) ? value : lacks(field));
const text = (value: unknown, field: string) => (typeof value === "string" ? value : lacks(field));
const list = (value: unknown, field: string): unknown[] => (Array.isArray(value) ? value : lacks(field));

export const failure = (error: AmbitError): Decision => ({ allowed: false, reason: "error", error });

export function refusal(status: number, body: unknown): AmbitError {
  if (!isRecord(body) || typeof body.code !== "string" || typeof body.error !== "string") {
    return invalidReply(`has the status ${status}`);
  }
  return new AmbitError(body.code, body.error, { status, faults: list(body.faults ?? [], "faults") as Fault[] });
}

/** The one place that allows. */
export function decision(reply: unknown): Decision {
  const fields = record(reply, "decision");
  if (fields.decision === true && Object.keys(fields).length === 1) return { allowed: true, reason: "granted" };
  if (fields.decision !== false) lacks("decision");
  const { reason, error } = record(fields.context, "context");
  if (error === undefined) return { allowed: false, reason: text(reason, "reason") };
  const { status, code, message } = record(error, "error");
  return failure(new AmbitError(text(code, "code"), text(message, "message"), { status: Number(status) }));
}

export function decisions(reply: Record<string, unknown>, count: number): Decision[] {
  const items = list(reply.evaluations, "evaluations");
  if (items.length !== count) throw invalidReply(`has ${items.length} decisions for ${count} questions`);
  return items.map(decision);
}

/** `key` is the field of each result to keep. */
export function page(reply: Record<string, unknown>, key: "id" | "name"): Page {
  const { next_token, count, total } = record(reply.page, "page");
  const ids = list(reply.results, "results").map((result) => text(record(result, "results")[key], key));
  if (count !== ids.length) lacks("count");
  const next = text(next_token, "next_token");
  return { ids, ...(next !== "" && { next }), ...(typeof total === "number" && { total }) };
}

export function explanation(reply: Record<string, unknown>): Explanation {
  return {
    decision: typeof reply.decision === "boolean" ? reply.decision : lacks("decision"),
    reason: text(reply.reason, "reason"),
    sentences: list(reply.sentences, "sentences").map((sentence) => text(sentence, "sentences")),
    actions: list(reply.actions, "actions") as Explanation["actions"],
  };
}

export function filter(reply: Record<string, unknown>, dialect: string): Filter {
  const sql = record(record(reply.sql, "sql")[dialect], dialect);
  const condition = record(reply.condition, "condition");
  text(condition.op, "op");
  return {
    text: text(sql.text, "text") || lacks("text"),
    parameters: list(sql.parameters, "parameters") as Scalar[],
    condition: condition as Condition,
  };
}

export function outcome(reply: Record<string, unknown>): Outcome {
  const revision = isRevision(reply.revision) ? reply.revision : lacks("revision");
  return { ...reply, revision, implied: list(reply.implied, "implied") as Outcome["implied"] };
}

/** An entry that spans pages has its revision on the last. */
export type EntryPart = Omit<LogEntry, "revision"> & { revision?: string };

export function logPage(reply: Record<string, unknown>): { parts: EntryPart[]; cursor: string } {
  const parts = list(reply.results, "results");
  for (const part of parts) {
    const { number, edits, revision } = record(part, "results");
    if (typeof number !== "number") lacks("number");
    if (revision !== undefined && !isRevision(revision)) lacks("revision");
    list(edits, "edits");
  }
  return { parts: parts as EntryPart[], cursor: text(reply.next_cursor, "next_cursor") || lacks("next_cursor") };
}
