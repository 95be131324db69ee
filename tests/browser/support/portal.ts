// The example portal, with its own Ambit, Mosquitto and devices. A test fails if a browser logs an error.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";

import { test as base, expect, type Page } from "@playwright/test";

import { ROOT } from "./programs";

interface Portal {
  portal: string;
  console: string;
  password: string;
}

async function announcement(output: Readable): Promise<Portal> {
  for await (const line of createInterface(output)) return JSON.parse(line) as Portal;
  throw new Error("the portal did not start");
}

export const test = base.extend<{ as: (person: string) => Promise<Page> }, { running: Portal }>({
  running: [
    // Playwright wants the pattern, to see that this takes no other fixture.
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const folder = mkdtempSync(join(tmpdir(), "ambit-"));
      const run = spawn("/usr/bin/python3", [join(ROOT, "examples", "portal", "run.py"), "--port", "0", "--json"], {
        env: { ...process.env, TMPDIR: folder },
        stdio: ["ignore", "pipe", "inherit"],
      });
      const exit = once(run, "exit");
      const running = await announcement(run.stdout);
      await use(running);
      run.kill("SIGTERM");
      expect(await exit).toEqual([0, null]);
      for (const address of [running.portal, running.console]) await expect(fetch(address)).rejects.toThrow();
      expect(readdirSync(folder), "what it left behind").toEqual([]);
      rmSync(folder, { recursive: true });
    },
    { scope: "worker" },
  ],
  as: async ({ browser, running }, use) => {
    const pages: Page[] = [];
    const logged: string[] = [];
    await use(async (person) => {
      // A screenshot adds a style of its own, which the portal's policy would refuse.
      const bypassCSP = Boolean(process.env.AMBIT_SCREENSHOTS);
      const page = await (await browser.newContext({ baseURL: running.portal, bypassCSP })).newPage();
      pages.push(page);
      page.on("console", (message) => {
        if (message.type() === "error") logged.push(message.text());
      });
      page.on("request", (request) => {
        if (!request.url().startsWith(running.portal)) logged.push(`a request to ${request.url()}`);
      });
      await page.goto("/");
      await page.getByLabel("Email").fill(`${person}@sites.example.com`);
      await page.getByLabel("Password").fill(running.password);
      await page.getByRole("button", { name: "Sign in" }).click();
      await expect(page.getByRole("button", { name: "Sign out" })).toBeVisible();
      return page;
    });
    for (const page of pages) await page.context().close();
    expect(logged, "the browser's errors").toEqual([]);
  },
});
