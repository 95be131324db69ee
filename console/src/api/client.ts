import type { Fault } from "./types";

export type Query = Record<string, string | number | boolean | undefined>;

/** A refusal by the server, or with status 0 the lack of an answer. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly faults: Fault[] = [],
    readonly refusedAt = "",
  ) {
    super(message);
  }
}

/** Fires `ended` when the server no longer knows the session. */
export const sessionEvents = new EventTarget();

/** The newest that this page has seen. Every request carries it, since the next may reach another node. */
let revision = "";

/** Relative to the console, so that it holds behind a proxy that adds a prefix. Empty values are left out. */
export function apiUrl(path: string, query: Query = {}): string {
  const url = new URL(`../v1/${path}`, location.href);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined && value !== "" && value !== false) url.searchParams.set(name, String(value));
  }
  return url.href;
}

/** A template whose values are each one segment. */
export function path(parts: TemplateStringsArray, ...values: string[]): string {
  return String.raw({ raw: parts }, ...values.map(encodeURIComponent));
}

async function refusalIn(response: Response): Promise<ApiError> {
  const body = (await response.json().catch(() => ({}))) as { error?: string; code?: string; faults?: Fault[] };
  if (body.code === "unauthenticated") sessionEvents.dispatchEvent(new Event("ended"));
  // A restore may have taken it away for good.
  if (body.code === "not_ready") revision = "";
  return new ApiError(
    response.status,
    body.code ?? "",
    body.error ?? `The server answered ${response.status}.`,
    body.faults,
    response.headers.get("Ambit-Refused-At") ?? "",
  );
}

/** A Blob is sent as CSV, and any other body as JSON. */
export async function send<Reply>(method: string, to: string, body?: unknown, query?: Query): Promise<Reply> {
  const isTable = body instanceof Blob;
  const response = await fetch(apiUrl(to, query), {
    method,
    headers: {
      "Ambit-CSRF": "1",
      "Content-Type": isTable ? "text/csv" : "application/json",
      ...(revision && { "Ambit-Revision": revision }),
    },
    body: isTable || body === undefined ? body : JSON.stringify(body),
  }).catch(() => {
    throw new ApiError(0, "unreachable", "The server cannot be reached. Check your connection, and try again.");
  });
  if (!response.ok) throw await refusalIn(response);
  const seen = response.headers.get("Ambit-Revision");
  // Replies may overtake each other, and a revision starts with its place in the log.
  if (seen && (!revision || parseInt(seen) > parseInt(revision))) revision = seen;
  return (await response.json()) as Reply;
}

export function get<Reply>(from: string, query?: Query): Promise<Reply> {
  return send("GET", from, undefined, query);
}
