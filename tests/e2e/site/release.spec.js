import * as fs from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { serve } from "../../../scripts/static-server.js";
import * as lab from "../lab.js";

const { test, expect } = lab;

test("at most 2 MB gzipped loads before the first chart", async ({ page, context, site }) => {
  const files = new Set();
  context.on("request", (request) => files.add(request.url().slice(site.length).split("#")[0]));
  await page.goto("");
  await lab.chart(page, "portrait").locator(".scatterlayer .point").first().waitFor();
  const loaded = [...files];
  expect(String(loaded)).toMatch(/runner_bg/);
  expect(String(loaded)).not.toMatch(/reader|worker_bg/);
  const size = (file) => gzipSync(fs.readFileSync(join("dist", file || "index.html"))).length;
  const total = loaded.reduce((sum, file) => sum + size(file), 0);
  console.log(`Before the first chart: ${total} bytes gzipped`);
  expect(total).toBeLessThanOrEqual(2_000_000);
});

test("the policy permits no other origin, and no inline or evaluated script", async ({ page }) => {
  await lab.open(page, "#/lessons");
  const policy = await page.locator("meta[http-equiv]").getAttribute("content");
  expect(policy).toContain("default-src 'none'; script-src 'self' 'wasm-unsafe-eval';");
  expect(policy).not.toMatch(/\*|https?:/);
});

test("a browser that computes wrongly is told so", async ({ page, stranger, site }) => {
  await expect((await stranger(`${site}#/data`)).getByText("computes wrongly")).toHaveCount(0);
  // Each worker is given b with its last bit changed.
  await page.addInitScript(() => {
    const [post, b] = [Worker.prototype.postMessage, new Uint8Array(Float64Array.of(10.45).buffer)];
    Worker.prototype.postMessage = function (bytes, transfer) {
      const at = bytes.findIndex?.((_, i) => b.every((byte, j) => bytes[i + j] === byte));
      if (at >= 0) bytes[at] ^= 1;
      post.call(this, bytes, transfer);
    };
  });
  await page.goto("#/data");
  await expect(page.getByText("This browser computes wrongly.")).toBeVisible();
});

test("an embed adds nothing to the history of its page", async ({ browser, site }, info) => {
  const frame = `<iframe width="1200" height="800" src="${site}#/simulate?embed=1"></iframe>`;
  fs.writeFileSync(info.outputPath("index.html"), `<!doctype html><title>Course</title>${frame}`);
  const [server, course] = [await serve(info.outputPath()), await browser.newPage()];
  await course.goto(server.url);
  const before = await course.evaluate(() => history.length);
  for (const slider of [0, 1]) {
    await course.frameLocator("iframe").getByRole("slider").nth(slider).press("ArrowRight");
  }
  await expect.poll(() => course.frames()[1].url()).not.toContain("c_el=0.01731");
  expect(course.frames()[1].url()).toContain("c_el=");
  expect(await course.evaluate(() => history.length)).toBe(before);
  await course.close();
  server.close();
});
