// Finds the system's browsers. As a command, prints the path of the one named, or exits 1.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";

const NAMES = {
  chromium_shell: ["chromium-headless-shell", "chrome-headless-shell"],
  chromium: [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "Google Chrome.app/Contents/MacOS/Google Chrome",
  ],
  firefox: ["firefox-esr", "firefox", "Firefox.app/Contents/MacOS/firefox"],
};

/** A variable of its name in capitals comes first. @param {keyof typeof NAMES} browser */
export function findBrowser(browser) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/Applications"];
  const paths = NAMES[browser].flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env[browser.toUpperCase()] ?? paths.find(existsSync);
}

export const CHROMIUM = {
  executablePath: findBrowser("chromium"),
  args: [
    // An emulated GPU would take the cores that the page needs.
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
  ],
};

if (process.argv[1] && import.meta.url === pathToFileURL(process.argv[1]).href) {
  const path = findBrowser(/** @type {keyof typeof NAMES} */ (process.argv[2]));
  if (!path) process.exit(1);
  console.log(path);
}
