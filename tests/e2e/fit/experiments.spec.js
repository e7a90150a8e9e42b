import * as lab from "../lab.js";

const { test, expect } = lab;

test("hunt.csv with nothing changed leads with the chaos of its core", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await lab.fitFile(page, lab.realFile("hunt.csv"));
  await expect(lab.headline(page)).toHaveText(
    "In cultures 1–24 to week 80, cpa = 0.35 is probably chaotic, and 0.5 repeats every 3 steps",
  );
  await expect(lab.standing(page)).toHaveText("Caution: the follow-up differs");
  await expect(page.getByRole("button", { name: "Download report" })).toBeInViewport({ ratio: 1 });
  const rows = await lab.cells(page, "What each treatment does");
  expect(rows.map((row) => row[1]).slice(5, 7)).toEqual(["Probably chaos", "3-cycle"]);
  const [, estimate, low, high] = (await lab.cells(page, "Estimates"))[0];
  expect([estimate, low.slice(0, 3), high.slice(0, 4)]).toEqual(["9.499", "8.2", "10.9"]);

  await lab.press(page, "Whole experiment");
  await lab.choose(page, "Show as", "Time series, by treatment");
  expect((await lab.traces(page, "experiment")).map((trace) => trace.name)).toContain("new.7");

  await page.setViewportSize(lab.PHONE.viewport);
  const lines = (title) => title.offsetHeight / parseFloat(getComputedStyle(title).lineHeight);
  expect(await lab.headline(page).evaluate(lines)).toBeLessThan(3.6);

  await lab.press(page, "Fit the core");
  await expect(lab.headline(page)).toContainText("49% of the data left out");
  expect((await lab.cells(page, "Estimates"))[0][1]).toBe("10.36");
});

test("the pilot shows no effect of phosphorus, also after a reload", async ({ page }) => {
  await lab.fitFile(page, lab.realFile("tribolium_data_pilot.xlsx"));
  await expect(lab.headline(page)).toHaveText("No model here explains the larvae");
  await lab.choose(page, "Compare treatments", "P");
  await lab.choose(page, "Block", "Trial number");
  await page.reload();
  await lab.settled(page);
  await expect(lab.headline(page)).toHaveText("No effect of “P” is shown in 24 cultures");
  const adults = (await lab.cells(page, "Effects")).find((row) => row[0] === "μa");
  expect(adults.slice(1, 5)).toEqual(["0.5", "1.49", "0.812", "2.72"]);
  expect((await lab.traces(page, "means")).map((trace) => trace.name)).toContain("P = 0.5");
  expect(await lab.axeFindings(page)).toEqual([]);
  const report = String(await lab.downloaded(page, "Download report"));
  expect(report).toMatch(/<h2>Effects<\/h2>.*Ratios to the baseline.*Holm/s);

  await lab.choose(page, "Compare treatments", "No comparison");
  await lab.press(page, "Use these parameters");
  await lab.go(page, "Simulate");
  expect(lab.keys(page).get("model")).toBe("lpa-young-slow");
});

test("labels offer their parts, and a column that changes is refused in words", async ({
  page,
}) => {
  const rows = ["site,week,count,food"];
  for (let site = 0; site < 8; site++) {
    const [name, b] = site % 2 ? ["<b>warm", 6] : ["<b>cold", 3];
    for (let [week, count] = [0, 20]; week < 25; week++) {
      rows.push(`${name}_${site},${week},${count},${week < 9 ? "old" : "new"}`);
      const luck = 0.1 * Math.sin(7 * week * week + 3 * site);
      count = Math.round(b * count * Math.exp(luck - 0.01 * count));
    }
  }
  await lab.fitFile(page, lab.csv(rows.join("\n")));
  await expect(page.locator(".compare")).toContainText("cold or warm. Are those treatments?");
  await lab.press(page, "Compare them");
  await expect(lab.headline(page)).toContainText(/With warm, b .* is (1\.9|2\.0|2\.1) times/);
  await lab.choose(page, "Compare treatments", "food");
  await expect(page.getByRole("alert")).toContainText("“food” changes within a culture");
});

test("each variant of LPA opens in every view", async ({ page }) => {
  const views = "simulate stability bifurcation map basins cycles lattice experiments".split(" ");
  for (const model of ["lpa-young", "lpa-slow"]) {
    for (const view of views) {
      await lab.open(page, `#/${view}?v=1&model=${model}`);
      await expect(page.getByRole("alert"), `${model} ${view}`).toHaveCount(0);
      await expect(lab.headline(page)).not.toBeEmpty();
    }
  }
});
