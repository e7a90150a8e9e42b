// Saving and working offline, in Chromium, Firefox and WebKit alike.
import { serve } from "../../../scripts/static-server.js";
import { ALL_ENGINES } from "../other-browsers.js";
import * as lab from "../lab.js";

const { expect } = lab;

/** In the page: presses a button, types in a field, or drops a file, once it can. */
async function act({ name, value, file }) {
  if (file) {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([file], name));
    const drop = Object.defineProperty(new Event("drop"), "dataTransfer", { value: dataTransfer });
    return window.dispatchEvent(drop);
  }
  const isIt = (control) =>
    !control.disabled && (control.getAttribute("aria-label") ?? control.textContent) === name;
  for (let tries = 0; tries < 300; tries++) {
    const control = [...document.querySelectorAll("button, input, textarea")].find(isIt);
    if (control && value === undefined) return control.click();
    if (control) {
      control.value = value;
      return ["input", "change"].map((type) => control.dispatchEvent(new Event(type)));
    }
    await new Promise((resume) => setTimeout(resume, 50));
  }
  throw new Error(`There is no “${name}” in: ${document.body.innerText}`);
}

/** In the page. It goes by the clock, since WebKit gives a second tab no frames. */
async function untilIdle() {
  for (let idle = 0; idle < 3;) {
    await new Promise((resume) => setTimeout(resume, 50));
    idle = document.querySelector("[aria-busy], .loading") ? 0 : idle + 1;
  }
}

for (const [name, launch] of Object.entries(ALL_ENGINES)) {
  const test = lab.test.extend({
    user: async ({ browser }, use) => {
      lab.test.skip(name === "WebKit" && process.platform !== "linux", "WebKitGTK needs Linux");
      const engine = await launch(browser);
      const calm = () => engine.run(untilIdle);
      const acting = (action) => engine.run(act, action).then(calm);
      const text = () => engine.run(() => document.body.textContent);
      const user = {
        ...engine,
        open: (url) => engine.visit(url).then(calm),
        reload: () => engine.reload().then(calm),
        press: (name) => acting({ name }),
        type: (name, value) => acting({ name, value }),
        add: async (name, count) => {
          await acting({ name: `${name}.csv`, file: `year,N\n2001,${count}\n2002,7\n2003,9` });
          await user.press("Add to library");
          await user.sees("Fit these data");
        },
        sees: (words) => expect.poll(text).toContain(words),
        values: () =>
          engine.run(() =>
            [...document.querySelectorAll("[data-stored] input")].map((f) => f.value),
          ),
      };
      await use(user).finally(engine.close);
    },
  });

  test(`in ${name}: two tabs keep each other's work, and undo outlasts a reload`, async ({
    user,
    site,
  }) => {
    await user.open(`${site}#/data`);
    await user.add("pond", 5);
    const link = await user.run(() => location.href);
    await user.toTab(1);
    await user.open(link);
    await user.type("N, row 2", "70");
    await user.toTab(0);
    await expect.poll(user.values).toContain("70");
    await user.type("Name", "lake");
    await user.type("N, row 3", "90");
    await user.add("ditch", 6);
    for (const name of ["lake", "ditch"]) await user.press(`Delete ${name}`);
    await user.reload();
    for (const name of ["lake", "ditch"]) await user.press(`Undo deleting the dataset “${name}”`);
    await user.press("lake");
    await expect.poll(user.values).toEqual("1 2001 5 1 2002 70 1 2003 90 lake".split(" "));
  });

  test(`in ${name}: full storage warns, and undo gives back what was saved`, async ({
    user,
    site,
  }) => {
    await user.open(`${site}#/data`);
    await user.add("pond", 5);
    await user.run(lab.fillStorage);
    await user.add("ditch", 6);
    await user.sees("in this tab only: the dataset “ditch”");
    await user.press("Delete pond");
    await user.press("Undo deleting pond");
    expect(await user.run(lab.asksBeforeLeaving)).toBe(true);
    await user.toTab(1);
    await user.open(`${site}#/data`);
    await user.press("pond");
    await user.run(() => localStorage.removeItem("other0"));
    await user.sees("ditch");
    await user.toTab(0);
    expect(await user.run(lab.asksBeforeLeaving)).toBe(false);
  });

  test(`in ${name}: the stored copy opens when the host hangs, fails or is gone`, async ({
    user,
  }) => {
    let trouble = () => false;
    const server = await serve("dist", 0, "/", (request, response) => {
      response.setHeader("vary", "Origin");
      return trouble(response);
    });
    await user.open(`${server.url}#/lessons`);
    const isStored = () => user.run(() => Boolean(navigator.serviceWorker.controller));
    await expect.poll(isStored, { timeout: 60_000 }).toBe(true);
    const troubles = [
      () => true,
      (response) => response.writeHead(200, { "content-type": "text/html" }).write("<!doc") || true,
      (response) => response.writeHead(503).end("Down"),
    ];
    for (const [visit, next] of [...troubles, undefined].entries()) {
      if (next) trouble = next;
      else server.close();
      await user.open(`${server.url}?visit=${visit}#/stability?model=ricker`);
      await user.sees("N = 299.6");
    }
  });
}
