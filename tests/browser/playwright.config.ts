import { defineConfig } from "@playwright/test";

import { chromium } from "./support/programs";

export default defineConfig({
  outputDir: "../../build/browser-results",
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  reporter: "list",
  timeout: 240_000,
  expect: { timeout: 15_000 },
  use: { launchOptions: chromium(), actionTimeout: 15_000 },
  projects: [
    { name: "tests", testMatch: "*.spec.ts" },
    { name: "bench", testMatch: "*.bench.ts", timeout: 1_800_000 },
  ],
});
