// The programs that the tests run.
import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

import type { LaunchOptions } from "@playwright/test";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const AMBIT = process.env.AMBIT_BINARY ?? join(ROOT, "build", "ambit");

export function chromium(): LaunchOptions {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find((file) => existsSync(file));
  if (!executablePath) throw new Error("there is no `chromium` on the PATH; install it, or name one in CHROMIUM");
  return { executablePath, args: ["--disable-gpu", "--disable-quic"] };
}

export function ambit(args: string[], input?: string): string {
  return execFileSync(AMBIT, args, { input, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 });
}

export interface Announcement {
  url: string;
  console: string;
  link?: { url: string };
  personas?: { principal: string; url: string }[];
}

export interface Served extends Announcement {
  stop: () => Promise<void>;
}

async function stop(server: ChildProcess): Promise<void> {
  if (server.exitCode !== null) return;
  server.kill("SIGKILL");
  await once(server, "exit");
}

export async function serve(data: string, ...more: string[]): Promise<Served> {
  const server = spawn(AMBIT, ["serve", "--data", data, "--listen", "127.0.0.1:0", "--json", ...more], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  for await (const line of createInterface(server.stdout))
    return { ...(JSON.parse(line) as Announcement), stop: () => stop(server) };
  throw new Error("the server did not start");
}

/** What an authenticator shows now, or that many steps later. A code works only once. */
export function authenticatorCode(secret: string, steps = 0): string {
  const time = `@${Math.floor(Date.now() / 1000) + 30 * steps}`;
  return execFileSync("oathtool", ["--totp", "--base32", "--now", time, secret], { encoding: "utf8" }).trim();
}
