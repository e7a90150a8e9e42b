import * as lab from "../lab.js";

const { test, expect } = lab;

test("from FlourBeetle_LPA.csv to intervals, regime shares and the report", async ({
  page,
  context,
}) => {
  await lab.open(page, "#/data");
  await lab.addFile(page, lab.realFile("FlourBeetle_LPA.csv"));
  await lab.press(page, "Fit these data");
  // The intervals reach across the boundary of the equilibrium.
  await expect(lab.headline(page)).toHaveText(/^The numbers probably repeat every 2 steps/);
  await expect(lab.standing(page)).toHaveText(/^Sound/);
  await lab.choose(page, "Method", "Maximum likelihood");
  const [name, estimate, , , low, high] = (await lab.cells(page, "Estimates"))[0];
  expect([name, estimate, low]).toEqual(["b", "10.37", "5.615"]);
  expect(high).toMatch(/^19\.1[67]$/);
  await lab.press(page, "Profiles");
  expect((await lab.traces(page, "profile0"))[1].x.length).toBeGreaterThan(20);
  expect((await lab.traces(page, "region")).map((trace) => trace.name)).toContain(
    "Joint 95% region",
  );
  await lab.press(page, "Regimes and bootstrap");
  await lab.press(page, "Run the bootstrap");
  const shares = (await lab.cells(page, "Regimes"))[0][1];
  expect(shares).toMatch(/^2-cycle in \d+(\.\d)?% of refits/);
  await page.reload();
  await lab.settled(page);
  expect((await lab.cells(page, "Regimes"))[0][1]).toBe(shares);

  const html = String(await lab.downloaded(page, "Download report"));
  const withoutPayloads = html.replace(/(base64,|beetlelab-report:)[\w+/=]+/g, "");
  expect(withoutPayloads).not.toMatch(/<script|<link|src=|NaN/);
  const report = await context.newPage();
  await report.setContent(html);
  for (const text of [shares, "5.615", "Methods", "Lin–Mudholkar", "model=lpa"]) {
    await expect(report.locator("body")).toContainText(text);
  }
  expect(await report.locator("svg").count()).toBe(1 + 6 + 6 + 4 * 3);
});

test("impossible transitions are listed, lead to their row, and can be left out", async ({
  page,
}) => {
  await lab.fitHunt(page);
  await lab.choose(page, "Method", "Poisson-binomial likelihood");
  await expect(page.getByRole("alert")).toContainText("41 censuses with more pupae");
  const [row] = (await lab.cells(page, "Impossible counts"))[0];
  await lab.press(page, "Show row");
  expect((await lab.cells(page, "Censuses"))[0][0]).toBe(row);
  await page.goBack();
  await lab.press(page, "Leave them out");
  await expect(page.locator(".reasons")).toContainText("the fit leaves them out");
});

test("groups, validation, a forecast and saved fits", async ({ page }) => {
  await lab.open(page, "#/fit?v=1&data=example-cycles");
  await lab.type(page, "Steps to forecast", 8);
  expect((await lab.traces(page, "forecasts")).map((trace) => trace.name)).toContain("90% band");
  await lab.press(page, "Tests and AIC");
  await lab.press(page, "Save this fit");
  await lab.choose(page, "Scale", "Square root");
  expect((await lab.cells(page, "Saved fits")).map((row) => row[5])).toEqual(["", "Best"]);
  await lab.type(page, "To week", 30);
  expect((await lab.cells(page, "Saved fits"))[1][5]).toContain("different observations");

  await page.getByText("Groups, Σ and defaults").click();
  await lab.press(page, "Add a group");
  await lab.type(page, "Its cultures", "1-2");
  await page.getByRole("checkbox", { name: "b", exact: true }).check();
  await lab.settled(page);
  const names = (await lab.cells(page, "Estimates")).slice(0, 2).map((row) => row[0]);
  expect(names).toEqual(["b (group 1)", "b (others)"]);
  await lab.press(page, "Validation");
  await lab.choose(page, "Hold out", "Half of each treatment");
  expect(await lab.cells(page, "Prediction errors by culture")).toHaveLength(2 * 3);
});
