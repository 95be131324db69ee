// HTTP: a pool of connections, and a deadline for each request. It follows no redirect.

import * as http from "node:http";
import * as https from "node:https";
import { AmbitError, invalidArgument, invalidReply } from "./error.js";
import { decode, isRecord } from "./json.js";
import { refusal } from "./replies.js";
import type { CheckedSettings } from "./settings.js";

const MOST_REQUEST_BYTES = 64 * 1024 * 1024;
const MOST_REPLY_BYTES = 64 * 1024 * 1024;
// Less than the server's own wait between requests.
const IDLE_MS = 30_000;

/** It must be safe to send twice. */
export interface Call {
  path: string;
  /** JSON to POST. Without it, the call is a GET. */
  body?: string;
  revision?: string | undefined;
  idempotencyKey?: string;
  /** For how long the server may hold the request, on top of the time-out. */
  waitMs?: number;
  signal?: AbortSignal | undefined;
}

interface Reply {
  status: number;
  isJson: boolean;
  body: Buffer;
}

export class Transport {
  readonly #settings: CheckedSettings;
  readonly #scheme: typeof http | typeof https;
  readonly #agent: http.Agent;
  readonly #underWay = new Set<() => void>();
  #isClosed = false;

  constructor(settings: CheckedSettings) {
    this.#settings = settings;
    this.#scheme = settings.url.startsWith("https:") ? https : http;
    const { maxConnections: maxSockets, ca } = settings;
    this.#agent = new this.#scheme.Agent({ keepAlive: true, timeout: IDLE_MS, maxSockets, ca });
  }

  /** The body of a 200. Anything else is an `AmbitError`. */
  async send(call: Call): Promise<Record<string, unknown>> {
    if (Buffer.byteLength(call.body ?? "") > MOST_REQUEST_BYTES) {
      throw invalidArgument(`The request is larger than ${MOST_REQUEST_BYTES} bytes.`);
    }
    const deadline = performance.now() + this.#settings.timeoutMs + (call.waitMs ?? 0);
    let reply: Reply | undefined;
    while (!reply) reply = await this.#attempt(call, deadline);
    const body = reply.isJson ? decode(reply.body) : undefined;
    if (reply.status !== 200) throw refusal(reply.status, body);
    if (!isRecord(body)) throw invalidReply("is not a JSON object");
    return body;
  }

  close(): void {
    this.#isClosed = true;
    for (const abort of this.#underWay) abort();
    this.#agent.destroy();
  }

  /** No reply means that the server had closed a pooled connection, which is now out of the pool. */
  async #attempt(call: Call, deadline: number): Promise<Reply | undefined> {
    const aborted = () => new AmbitError("aborted", this.#isClosed ? "The client is closed." : "The call was aborted.");
    if (this.#isClosed || call.signal?.aborted) throw aborted();
    const { url, timeoutMs } = this.#settings;
    let interrupt: (error: AmbitError) => void;
    const abort = () => interrupt(aborted());
    call.signal?.addEventListener("abort", abort);
    const request = this.#open(call);
    const expire = () => interrupt(new AmbitError("timeout", `${url} did not answer within ${timeoutMs} ms.`));
    const timer = setTimeout(expire, Math.max(deadline - performance.now(), 0));
    this.#underWay.add(abort);
    try {
      return await new Promise((resolve, reject) => {
        interrupt = reject;
        receive(request, url).then(resolve, reject);
        request.end(call.body);
      });
    } catch (error) {
      request.destroy();
      throw error;
    } finally {
      clearTimeout(timer);
      this.#underWay.delete(abort);
      call.signal?.removeEventListener("abort", abort);
    }
  }

  #open({ path, body, revision, idempotencyKey }: Call): http.ClientRequest {
    return this.#scheme.request(this.#settings.url + path, {
      agent: this.#agent,
      method: body === undefined ? "GET" : "POST",
      headers: {
        Authorization: `Bearer ${this.#settings.token}`,
        ...(body !== undefined && { "Content-Type": "application/json" }),
        ...(revision !== undefined && { "Ambit-Revision": revision }),
        ...(idempotencyKey !== undefined && { "Idempotency-Key": idempotencyKey }),
      },
    });
  }
}

function receive(request: http.ClientRequest, url: string): Promise<Reply | undefined> {
  return new Promise((resolve, reject) => {
    let hasBegun = false;
    const fail = (cause: NodeJS.ErrnoException) => {
      if (request.reusedSocket && !hasBegun && (cause.code === "ECONNRESET" || cause.code === "EPIPE")) {
        resolve(undefined);
        return;
      }
      const detail = cause.message || (cause.code ?? "the connection failed");
      reject(new AmbitError("unreachable", `There is no reply from ${url}: ${detail}.`, { cause }));
    };
    request.on("error", fail);
    request.on("response", (response) => {
      hasBegun = true;
      const chunks: Buffer[] = [];
      let bytes = 0;
      response.on("error", fail);
      response.on("data", (chunk: Buffer) => {
        bytes += chunk.length;
        if (bytes > MOST_REPLY_BYTES) reject(invalidReply(`is larger than ${MOST_REPLY_BYTES} bytes`));
        else chunks.push(chunk);
      });
      response.on("end", () => {
        const isJson = /^application\/json\s*(;|$)/i.test(response.headers["content-type"] ?? "");
        resolve({ status: response.statusCode ?? 0, isJson, body: Buffer.concat(chunks) });
      });
    });
  });
}
