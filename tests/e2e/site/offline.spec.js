// The service worker, on a host that changes, fails, or has other pages.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { serve } from "../../../scripts/static-server.js";
import * as lab from "../lab.js";

const { expect } = lab;
const NEXT = "assets-0123456789ab";

const test = lab.test.extend({
  /** The archive, unpacked at the root of a site, with a tab that its service worker controls. */
  host: async ({ browser }, use, info) => {
    const folder = info.outputPath("site");
    fs.mkdirSync(folder, { recursive: true });
    execFileSync("tar", ["-xzf", "beetlelab-site.tar.gz", "-C", folder]);
    const release = fs.readdirSync(folder).find((name) => name.startsWith("assets-"));
    const host = { release, isBroken: false };
    const server = await serve(folder, 0, "/", (request, response) => {
      if (host.isBroken) return response.writeHead(503).end("Down");
      if (request.url !== "/neighbour") return false;
      const form = `<h1>${request.method}</h1><form method="post"><button>Send</button></form>`;
      return response.writeHead(200, { "content-type": "text/html" }).end(form);
    });
    const context = await browser.newContext({ serviceWorkers: "allow" });
    const visit = async (link) => lab.open(await context.newPage(), server.url + link);
    const tab = await visit("#/simulate?model=ricker");
    await tab.waitForFunction(() => navigator.serviceWorker.controller);
    const update = async () => {
      fs.renameSync(join(folder, release), join(folder, NEXT));
      for (const file of ["index.html", "service-worker.js"].map((name) => join(folder, name))) {
        fs.writeFileSync(file, fs.readFileSync(file, "utf8").replaceAll(release, NEXT));
      }
      const fresh = await visit("#/simulate?model=ricker");
      const cacheName = `beetlelab ${server.url} ${NEXT}`;
      const isStored = async (cacheName) => Boolean(await caches.match("./", { cacheName }));
      await expect.poll(() => fresh.evaluate(isStored, cacheName), { timeout: 60_000 }).toBe(true);
      return fresh;
    };
    await use(Object.assign(host, { ...server, tab, visit, update }));
    await context.close();
    server.close();
  },
});

async function readsAFile(page) {
  await lab.go(page, "Data");
  await lab.upload(page, "tests/fixtures/simulated.xls");
  await expect(lab.headline(page)).toContainText("2 censuses");
}

test("after an update, old and new tabs each keep their release, offline too", async ({ host }) => {
  const fresh = await host.update();
  host.close();
  for (const [page, release] of [
    [host.tab, host.release],
    [fresh, NEXT],
  ]) {
    await lab.go(page, "Stability");
    await expect(lab.headline(page)).toContainText("N = 299.6");
    expect(page.workers().filter((worker) => !worker.url().includes(release))).toEqual([]);
  }
  await readsAFile(fresh);
  await host.tab.reload();
  await readsAFile(host.tab);
  expect(await host.tab.content()).toContain(NEXT);
});

test("an old release goes at the first visit with no tab open", async ({ host }) => {
  await (await host.update()).close();
  await host.tab.close();
  const stored = async () => {
    const page = await host.visit("#/data");
    const names = await page.evaluate(() => caches.keys());
    await page.close();
    return names;
  };
  await expect.poll(stored, { timeout: 60_000 }).toEqual([`beetlelab ${host.url} ${NEXT}`]);
});

test("a host that answers 503 is no worse than none", async ({ host }) => {
  host.isBroken = true;
  await readsAFile(await host.visit("?from=mail#/simulate"));
});

test("a neighbouring page keeps its POST, and is not replaced offline", async ({ host }) => {
  await host.tab.goto(`${host.url}neighbour`);
  await host.tab.getByRole("button", { name: "Send" }).click();
  await expect(host.tab.getByRole("heading")).toHaveText("POST");
  host.close();
  await expect(host.tab.goto(`${host.url}neighbour?again`)).rejects.toThrow(/ERR_CONNECTION/);
});
