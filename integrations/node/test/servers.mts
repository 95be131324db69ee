// The servers that the tests start, all on loopback.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { TestContext } from "node:test";
import { fileURLToPath } from "node:url";
import { Ambit, type AmbitError, type Change, type Settings } from "ambit-client";

const BINARY = process.env.AMBIT_BINARY ?? fileURLToPath(new URL("../../../../build/ambit", import.meta.url));

const SCRATCH = mkdtempSync(join(tmpdir(), "ambit-client-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true }));

export const scratchFolder = () => mkdtempSync(join(SCRATCH, "test-"));

/** A client that keeps its errors, and is closed with the test. */
export function connect(t: TestContext, settings: Settings) {
  const errors: AmbitError[] = [];
  const ambit = new Ambit({ timeoutMs: 60_000, onError: (error) => errors.push(error), ...settings });
  t.after(() => ambit.close());
  return { ambit, errors };
}

export async function serve(t: TestContext, options: string[], environment: Record<string, string> = {}) {
  const server = spawn(BINARY, ["serve", "--listen", "127.0.0.1:0", "--json", ...options], {
    env: { ...process.env, ...environment },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exit = once(server, "exit");
  const stop = async () => {
    server.kill("SIGKILL");
    await exit;
  };
  t.after(stop);
  for await (const line of createInterface(server.stdout)) return { ...(JSON.parse(line) as { url: string }), stop };
  throw new Error("ambit serve ended before it listened");
}

/** The real server on the preset's documents, and its key. */
export async function decisionPoint(t: TestContext, preset: string, options: string[] = []) {
  const token = "k".repeat(64);
  const { url } = await serve(t, ["--preset", preset, ...options], { AMBIT_API_KEY: token });
  return { url, token };
}

/** The real server on a store of the preset, with a client whose principal may ask about anyone. */
export async function platform(t: TestContext, preset: "sites" | "tenants", settings: Partial<Settings> = {}) {
  const data = join(scratchFolder(), "data");
  const run = (words: string[], input = "") =>
    execFileSync(BINARY, [...words, "--data", data], { input, encoding: "utf8", stdio: "pipe" }).trim();
  const operate = (change: Change) =>
    JSON.parse(run(["change", "-", "--json"], JSON.stringify(change))) as { revision: string };
  const tokenOf = (principal: string) => run(["token", "create", principal]);
  run(["import", "--preset", preset]);
  operate({ put: { entities: [{ id: "token:host" }], grants: [{ to: "token:host", role: "enforcer" }] } });
  const token = tokenOf("token:host");
  const server = await serve(t, ["--data", data]);
  const as = (principal: string, more: Partial<Settings> = {}) =>
    connect(t, { url: server.url, token: tokenOf(principal), ...more }).ambit;
  return { ...server, ...connect(t, { url: server.url, token, ...settings }), data, token, run, operate, as };
}

export async function listen(t: TestContext, listener: RequestListener): Promise<{ url: string; server: Server }> {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.after(() => {
    server.close();
    server.closeAllConnections();
  });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, server };
}

export const json =
  (body: unknown, status = 200): RequestListener =>
  (_request, response) => {
    response.writeHead(status, { "Content-Type": "application/json" });
    response.end(typeof body === "string" ? body : JSON.stringify(body));
  };

/** A stand-in for Ambit that gives these replies in turn, and then the last one again. */
export async function scripted(t: TestContext, replies: RequestListener[], settings: Partial<Settings> = {}) {
  const requests: Parameters<RequestListener>[0][] = [];
  const server = await listen(t, (request, response) => {
    const reply = replies[Math.min(requests.push(request), replies.length) - 1];
    request.resume().on("end", () => reply?.(request, response));
  });
  return { ...server, ...connect(t, { url: server.url, token: "key", ...settings }), requests };
}

export const AWKWARD_IDS = ["a:b:c", "a/b", "a#b?c", `"it's"`, "❄️🧊", "%2F", "a b+c", "..\\", "Ana", "ana"];
