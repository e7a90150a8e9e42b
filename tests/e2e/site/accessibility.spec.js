import * as lab from "../lab.js";

const { test, expect } = lab;
const VIEWS =
  "simulate stability bifurcation map basins cycles lattice experiments data fit lessons papers";
const KEYS =
  "portrait=L-A&cells=32&columns=64&noise=sqrt&experiment=rule&data=example-cycles&detail=diagnostics&title=A";

for (const [colorScheme, width] of [
  ["light", 360],
  ["dark", 1360],
]) {
  test(`every view fits and has no serious axe finding: ${colorScheme}, ${width} wide`, async ({
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    for (const view of VIEWS.split(" ")) {
      await lab.open(page, `#/${view}?${KEYS}`);
      if (view === "simulate")
        await lab.press(page, width < 800 ? "Model and parameters" : "Share");
      expect(await lab.axeFindings(page), view).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), view).toBe(width);
    }
  });
}

test("by keyboard alone, and by touch", async ({ page, stranger }) => {
  await lab.open(page, "#/simulate?model=ricker&b=5");
  const tabTo = async (locator) => {
    for (let presses = 0; presses < 60; presses++) {
      await page.keyboard.press("Tab");
      if (await locator.evaluate((element) => element === document.activeElement)) return;
    }
    throw new Error("Tab never got there");
  };
  await tabTo(page.getByRole("link", { name: "Stability" }));
  await page.keyboard.press("Enter");
  await tabTo(page.getByLabel("b slider"));
  await page.keyboard.press("End");
  await expect(lab.headline(page)).toContainText("repeller at N = 368.9");

  const phone = await stranger(page.url(), {
    hasTouch: true,
    isMobile: true,
    viewport: { width: 360, height: 740 },
  });
  await phone.getByRole("button", { name: "Model and parameters" }).tap();
  await phone.getByLabel("b slider").tap({ position: { x: 20, y: 10 } });
  await expect(lab.headline(phone)).toContainText("regains its balance: stable");
});

test("without WebAssembly the page says so", async ({ page }) => {
  await page.addInitScript(() => delete window.WebAssembly);
  await page.goto("");
  await expect(page.getByRole("alert")).toContainText("needs WebAssembly");
});

test("a crashed worker is reported and restarted", async ({ page }) => {
  await lab.open(page, "#/lessons");
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function () {
      Worker.prototype.postMessage = post;
      setTimeout(() => this.dispatchEvent(new ErrorEvent("error")));
    };
  });
  await lab.open(page, "#/stability?model=ricker");
  await expect(page.getByRole("alert")).toContainText("has been restarted");
  await lab.press(page, "Try again");
  await expect(lab.headline(page)).toContainText("N = 299.6");
});

test("workers that all fail to load are reported, and can be tried again", async ({ page }) => {
  await page.addInitScript(() => {
    window.Worker = class extends Worker {
      constructor(url) {
        super(window.isMended ? url : `${url}.gone`);
      }
    };
  });
  await page.goto("#/stability?model=ricker");
  await expect(page.getByText("could not be loaded").first()).toBeVisible();
  await page.evaluate(() => (window.isMended = true));
  await page.getByRole("button", { name: "Try again" }).first().click();
  await expect(page.locator("main")).toContainText("N = 299.6");
});
