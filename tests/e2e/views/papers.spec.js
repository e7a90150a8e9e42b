import * as lab from "../lab.js";

const { test, expect } = lab;

const panels = (page, id) => lab.chart(page, id).locator(".annotation-text").allTextContents();

test("hunt.csv gives the eight panels of the chapter's Fig. 5, as one SVG and in the report", async ({
  page,
}) => {
  await lab.open(page, "#/data");
  await lab.addFile(page, lab.realFile("hunt.csv"));
  await lab.press(page, "All cultures");
  expect(await panels(page, "cultures")).toHaveLength(30);
  await lab.press(page, "Fit these data");
  await lab.press(page, "Whole experiment");
  const titles = (await panels(page, "experiment")).map((title) => title.replace(/\u200b/g, ""));
  expect(titles).toHaveLength(8);
  expect(titles[0]).toMatch(/controls.*equilibrium/);
  expect(titles[5]).toMatch(/0\.35.*uncertain/);
  const rings = (await lab.traces(page, "experiment")).filter((trace) => trace.name === "Censuses");
  expect(rings.flatMap((trace) => trace.x)).toHaveLength(1902);

  const figure = page.locator(".figure:has([data-chart=experiment])");
  const svg = String(await lab.downloaded(page, "Save the plot as SVG", figure));
  expect(svg.match(/class="subplot x/g)).toHaveLength(8);
  expect(svg).toContain("The whole experiment");
  expect(svg).toContain("verdict: ");
  const table = String(await lab.downloaded(page, "Save the plot as CSV", figure));
  expect(table).toMatch(/"c_pa = 0.05, [^"]*: Censuses","Adults, A",250,100/);
  const report = String(await lab.downloaded(page, "Download report"));
  expect(report.split("The whole experiment")[1].split("<h2>")[0].match(/<svg/g)).toHaveLength(8);

  await lab.choose(page, "Show as", "Time series, by treatment");
  expect((await panels(page, "experiment"))[7]).toContain("3, 18, 23");
  await lab.choose(page, "Show as", "Time series, by culture");
  expect(await panels(page, "experiment")).toHaveLength(30);
  expect(lab.keys(page).get("picture.as")).toBe("grid");

  await lab.go(page, "Papers");
  const entry = page.getByRole("listitem").filter({ hasText: "Fig. 8:" });
  await expect(entry).toContainText("Your dataset “hunt”");
  await entry.getByRole("link").click();
  await lab.settled(page);
  await expect(page.locator(".finding")).toContainText("weeks 16–34");
});

test("pairs open on the fitted curve and its bands", async ({ page }) => {
  await lab.open(page, "#/data");
  await lab.addFile(page, lab.realFile("SockeyeSR.csv"));
  await lab.press(page, "Fit these data");
  expect((await lab.traces(page, "curve")).map((trace) => trace.name)).toEqual([
    "95% of new counts",
    "95% band of the curve",
    "Observed",
    "Fitted curve",
  ]);
});

for (const [index, paper] of ["1996", "1997", "1998", "2004", "The review chapter"].entries()) {
  test(`every link of ${paper} opens its figure`, async ({ page }) => {
    test.slow();
    await lab.open(page, "#/papers");
    await expect(page.locator(".paper")).toHaveCount(5);
    await expect(page.locator(".paper h2").nth(index)).toContainText(paper);
    const links = page.locator(".paper").nth(index).getByRole("link");
    const hrefs = await links.evaluateAll((all) => all.map((link) => link.getAttribute("href")));
    expect(hrefs.length).toBeGreaterThan(3);
    for (const href of hrefs) {
      await lab.open(page, href);
      const asked = new URLSearchParams(href.split("?")[1]);
      await expect(page.locator(".preface h2"), href).toHaveText(asked.get("title"));
      expect(asked.get("title").includes("simulated"), href).toBe(asked.has("data"));
      await expect(page.getByRole("alert"), href).toHaveCount(0);
      await expect(page.locator(".finding").first(), href).not.toContainText(/Unreliable|No fit/);
      const plot = asked.get("show.plot") ?? asked.get("picture.of");
      const drawn = plot ? lab.chart(page, plot) : page.locator(".chart").first();
      await expect(drawn.locator(".js-plotly-plot"), href).toBeVisible();
    }
  });
}
