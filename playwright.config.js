import { CHROMIUM } from "./scripts/browsers.js";

/** @type {import("@playwright/test").PlaywrightTestConfig} */
export default {
  testDir: "tests/e2e",
  timeout: 120_000,
  expect: { timeout: 15_000 },
  // Most of a test is spent waiting for frames, so two share two cores well.
  workers: 2,
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    launchOptions: CHROMIUM,
    actionTimeout: 15_000,
    viewport: { width: 1360, height: 860 },
    permissions: ["clipboard-read", "clipboard-write"],
    serviceWorkers: "block",
  },
};
