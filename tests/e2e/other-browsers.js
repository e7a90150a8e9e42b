// Firefox and WebKit behind one small interface, since Playwright drives only its own builds of them.
import { spawn } from "node:child_process";
import { createServer } from "node:net";
import { setTimeout as pause } from "node:timers/promises";
import puppeteer from "puppeteer-core";
import { findBrowser } from "../../scripts/browsers.js";

const SIZE = { width: 1360, height: 860 };

/** The same for a browser that Puppeteer or Playwright drives. */
async function driven(newPage, close) {
  const tabs = [await newPage()];
  let page = tabs[0];
  return {
    visit: (url) => page.goto(url),
    reload: () => page.reload(),
    /** Counted from 0. One past the last is a new one. */
    toTab: async (index) => {
      page = tabs[index] ??= await newPage();
      await page.bringToFront();
    },
    run: (work, ...given) => page.evaluate(work, ...given),
    on: (selector, work) => page.$eval(selector, work),
    press: (text) => page.locator(`::-p-text(${text})`).click(),
    type: (selector, text) => page.type(selector, `${text}\n`),
    upload: async (path) => (await page.$("input[type=file]")).uploadFile(path),
    close,
  };
}

async function firefox() {
  const executablePath = findBrowser("firefox");
  const browser = await puppeteer.launch({ browser: "firefox", executablePath });
  const newPage = async () => {
    const page = await browser.newPage();
    await page.setViewport(SIZE);
    return page;
  };
  return driven(newPage, () => browser.close());
}

/** For tests that run in all three, and act only through `run`. */
async function chromium(browser) {
  const context = await browser.newContext({ viewport: SIZE, serviceWorkers: "allow" });
  return driven(
    () => context.newPage(),
    () => context.close(),
  );
}

async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** WebKitGTK, by the WebDriver protocol. */
async function webkit() {
  const port = await freePort();
  const driver = spawn(
    "xvfb-run",
    ["-a", "-s", "-screen 0 1600x1200x24", "WebKitWebDriver", `--port=${port}`],
    {
      detached: true,
      stdio: "ignore",
    },
  );
  const stop = () => process.kill(-driver.pid);
  const send = async (path, body, method = "POST") => {
    const url = `http://127.0.0.1:${port}${path}`;
    const reply = await fetch(url, { method, body: JSON.stringify(body) });
    const { value } = await reply.json();
    if (!reply.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  };
  const isReady = () => send("/status", undefined, "GET").catch(() => false);
  for (let tries = 0; tries < 150 && !(await isReady()); tries++) await pause(200);
  const timeouts = { implicit: 15_000, script: 90_000 };
  const { sessionId } = await send("/session", {
    capabilities: { alwaysMatch: { timeouts } },
  }).catch((error) => {
    stop();
    throw error;
  });
  const ask = (path, body = {}) => send(`/session/${sessionId}${path}`, body);
  const find = (value, using = "css selector") => ask("/element", { using, value });
  const act = (element, action, body) =>
    ask(`/element/${Object.values(element)[0]}/${action}`, body);
  const run = (work, ...args) =>
    ask("/execute/sync", { script: `return (${work})(...arguments)`, args });
  await ask("/window/rect", SIZE);
  const tabs = [await send(`/session/${sessionId}/window`, undefined, "GET")];
  return {
    visit: (url) => ask("/url", { url }),
    reload: () => ask("/refresh"),
    toTab: async (index) => {
      tabs[index] ??= (await ask("/window/new", { type: "tab" })).handle;
      await ask("/window", { handle: tabs[index] });
    },
    run,
    on: async (selector, work) => run(work, await find(selector)),
    press: async (text) =>
      act(await find(`//button[normalize-space()="${text}"][not(@disabled)]`, "xpath"), "click"),
    type: async (selector, text) => act(await find(selector), "value", { text: `${text}\uE007` }),
    upload: async (text) => act(await find("input[type=file]"), "value", { text }),
    close: () => send(`/session/${sessionId}`, undefined, "DELETE").finally(stop),
  };
}

export const ENGINES = { Firefox: firefox, WebKit: webkit };
export const ALL_ENGINES = { Chromium: chromium, ...ENGINES };
