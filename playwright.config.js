import { CHROMIUM, findBrowser } from "./scripts/browsers.js";

// The headless shell opens a page in about half the time that the whole browser takes.
const executablePath =
  process.env.CHROMIUM ?? findBrowser("chromium_shell") ?? CHROMIUM.executablePath;

/** @type {import("@playwright/test").PlaywrightTestConfig} */
export default {
  testDir: "tests/e2e",
  timeout: 120_000,
  expect: { timeout: 15_000 },
  // A test uses about one core.
  workers: 2,
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    launchOptions: { ...CHROMIUM, executablePath },
    actionTimeout: 15_000,
    viewport: { width: 1360, height: 860 },
    permissions: ["clipboard-read", "clipboard-write"],
    serviceWorkers: "block",
  },
};
