// JSON that loses nothing. `JSON.stringify` drops `undefined` and turns NaN into null, and the server gives both a
// meaning: a grant without `at` is at the platform. `JSON.parse` rounds large integers.

import { randomUUID } from "node:crypto";
import { invalidArgument, invalidReply } from "./error.js";

const MOST_LEVELS = 32;
const LONE_SURROGATE = /\p{Surrogate}/u;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function encode(value: unknown, path: readonly string[] = []): string {
  const refuse = (fault: string) => invalidArgument(`${JSON.stringify(path.join("."))} ${fault}.`);
  if (path.length > MOST_LEVELS) throw refuse(`is nested more than ${MOST_LEVELS} levels deep`);
  if (value === null || typeof value === "boolean") return String(value);
  if (typeof value === "string") {
    if (LONE_SURROGATE.test(value)) throw refuse("is not valid Unicode");
    return JSON.stringify(value);
  }
  if (typeof value === "number") {
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return String(value);
    throw refuse("must be a number within 2^53, or a bigint");
  }
  if (typeof value === "bigint") {
    if (BigInt.asIntN(64, value) === value) return String(value);
    throw refuse("does not fit in 64 bits");
  }
  if (Array.isArray(value)) {
    return `[${Array.from(value, (item, index) => encode(item, [...path, String(index)])).join()}]`;
  }
  if (isRecord(value)) {
    const fields = Object.entries(value).map(([key, item]) => `${encode(key, path)}:${encode(item, [...path, key])}`);
    return `{${fields.join()}}`;
  }
  throw refuse(value === undefined ? "is undefined; give it a value, or leave it out" : "is not a JSON value");
}

/** The fields that are not `undefined`, for those whose absence is harmless. */
export function given(fields: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

export function decode(bytes: Uint8Array): unknown {
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return /[:,[]\s*-?\d{16}/.test(text) ? parseWithBigints(text) : JSON.parse(text);
  } catch {
    throw invalidReply("is not JSON");
  }
}

function parseWithBigints(text: string): unknown {
  const mark = randomUUID();
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token,
  );
  return JSON.parse(marked, (_key, value: unknown) =>
    typeof value === "string" && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  );
}
