// The short cuts that keep drawing quick must not change what is drawn.
import * as lab from "../lab.js";

const { test, expect } = lab;

/**
 * The share of a chart's inked pixels that change when Plotly draws every marker and line itself.
 */
async function changeWhenDrawnInFull(page, id) {
  const plot = lab.chart(page, id).locator(".js-plotly-plot");
  await page.addStyleTag({ content: ".raster { display: none }" });
  const [condensed, before] = [await plot.screenshot(), await plot.locator("path").count()];
  await plot.evaluate(async (element) => {
    const { inFull } = await import(window.boot.asset("quick/dense-traces.js"));
    const exact = (trace) => ({ ...trace, line: { ...trace.line, simplify: !trace.whole } });
    await window.Plotly.react(element, inFull(element.data.map(exact)), element.layout);
  });
  expect(await plot.locator("path").count()).toBeGreaterThanOrEqual(before);
  return lab.inkChanged(page, condensed, await plot.screenshot());
}

for (const [what, id, link] of [
  ["dots, diamonds and cycles", "portrait", "cycles?portrait=L-A"],
  ["braids and bars", "braids", "cycles?portrait=L-A"],
  ["dashed branches", "diagram", "bifurcation?coexist=0&columns=256"],
  ["bands", "series", "simulate?noise=sqrt&replicates=50&steps=300&zoom.series.x=100,140"],
  ["long lines", "series", "simulate?noise=sqrt&steps=800&zoom.series.x=100,200"],
  ["cycles in 3-D", "portrait", "cycles?portrait=3d"],
  ["manifolds in 3-D, from inside", "portrait", "stability?zoom.portrait.eye=0.5,0.4,0.2"],
  ["boundaries", "map", "map?cells=32"],
  ["manifolds", "portrait", "stability?portrait=L-A"],
  [
    "manifolds, zoomed far in",
    "portrait",
    "stability?portrait=L-A&zoom.portrait.x=27,29&zoom.portrait.y=5,8",
  ],
]) {
  test(`${what} look as Plotly would draw them`, async ({ page }) => {
    await lab.open(page, `#/${link}`);
    expect(await changeWhenDrawnInFull(page, id)).toBeLessThan(0.01);
  });
}

for (const link of [
  "simulate?c_el=0&c_ea=0&c_pa=0&mu_a=0.1&steps=5000&portrait=L-A",
  "simulate?portrait=L-A&zoom.portrait.y=100.0001,100.0002",
  "bifurcation?coexist=0&columns=64&zoom.diagram.y=100.0001,100.0002",
]) {
  test(`long numbers on the axes of ${link} are whole and clear of the titles`, async ({
    page,
  }) => {
    await lab.open(page, `#/${link}`);
    const gaps = await page.locator(".js-plotly-plot").evaluateAll((plots) =>
      plots.flatMap((plot) => {
        const title = plot.querySelector(".ytitle").getBoundingClientRect();
        const ticks = [...plot.querySelectorAll(".ytick text")];
        const edge = plot.getBoundingClientRect().left;
        return [
          title.left - edge,
          ...ticks.map((tick) => tick.getBoundingClientRect().left - title.right),
        ];
      }),
    );
    expect(gaps.length).toBeGreaterThan(4);
    expect(Math.min(...gaps)).toBeGreaterThan(-1);
  });
}

test("a zoom that lies outside the run is set aside, and one inside it holds", async ({ page }) => {
  const span = async (steps) => {
    await lab.open(page, `#/simulate?portrait=L-A&steps=${steps}&zoom.series.x=300,400`);
    const plot = lab.chart(page, "series").locator(".js-plotly-plot");
    return plot.evaluate((drawn) => drawn.layout.xaxis.range);
  };
  expect(await span(500)).toEqual([300, 400]);
  const [from, to] = await span(50);
  expect(from).toBeLessThanOrEqual(0);
  expect(to).toBeGreaterThanOrEqual(50);
  expect(to).toBeLessThan(60);
});

test("a zoom leaves no label where its drag began", async ({ page }) => {
  await lab.open(page, "#/simulate?portrait=L-A");
  const { x, y, height } = await lab.chart(page, "series").locator(".xy .nsewdrag").boundingBox();
  await page.mouse.move(x + 100, y + height - 5);
  await expect(page.locator(".hovertext")).toHaveCount(1);
  await page.mouse.down();
  await page.mouse.move(x + 300, y + height - 5, { steps: 5 });
  await page.mouse.up();
  await expect.poll(() => lab.keys(page).has("zoom.series.x")).toBe(true);
  await lab.settled(page);
  await expect(page.locator(".hovertext")).toHaveCount(0);
});

test("every marker can be hovered, and every marker and branch is saved", async ({ page }) => {
  await lab.open(page, "#/simulate?portrait=L-A&steps=600");
  const { left, top, y } = await lab
    .chart(page, "portrait")
    .locator(".js-plotly-plot")
    .evaluate((plot) => {
      const [{ xaxis, yaxis }, run] = [
        plot._fullLayout,
        plot.data.find((trace) => trace.name === "This run"),
      ];
      const [box, most] = [plot.getBoundingClientRect(), run.y.indexOf(Math.max(...run.y))];
      const [x, y] = [run.x[most], run.y[most]];
      return {
        left: box.x + xaxis._offset + xaxis.c2p(x),
        top: box.y + yaxis._offset + yaxis.c2p(y),
        y,
      };
    });
  await page.mouse.move(left, top);
  // Another point may share its pixel, which is less than one animal high.
  const hovered = (await page.locator(".hovertext").textContent()).match(/, ([\d.]+)/)[1];
  expect(Math.abs(hovered - y)).toBeLessThan(1);
  await lab.open(page, "#/simulate?steps=100");
  const svg = String(await lab.downloaded(page, "Save the plot as SVG"));
  expect(svg.match(/class="point"/g)).toHaveLength(3 * 101);

  await lab.open(page, "#/bifurcation?model=ricker&from=2&to=20&columns=16&coexist=0");
  const rows = String(await lab.downloaded(page, "Save the plot as CSV")).split("\n");
  const branch = rows
    .filter((row) => row.startsWith('"Stable branch"'))
    .map((row) => row.split(",").slice(-2).map(Number));
  const equilibria = branch.filter(([b]) => b < 7);
  expect(equilibria.length).toBeGreaterThan(5);
  for (const [b, count] of equilibria) expect(count).toBeCloseTo(100 * Math.log(b), 4);
});

test("a slow diagram is sketched from edge to edge first, in its whole frame", async ({ page }) => {
  await page.goto("#/bifurcation?noise=sqrt&transient=100000&keep=100000&columns=4096");
  const rightEdgeIsInked = (canvas) =>
    canvas
      .getContext("2d")
      .getImageData(canvas.width - 1, 0, 1, canvas.height)
      .data.some(Boolean);
  await expect.poll(() => page.locator(".raster canvas").evaluate(rightEdgeIsInked)).toBe(true);
  await expect(page.getByRole("progressbar")).toBeVisible();
  await expect(lab.chart(page, "diagram")).toContainText("Stochastic exp.");
});

test("a tile's shades reach the canvas pixel for pixel, whatever its size", async ({ page }) => {
  await lab.open(page, "#/data");
  const tiles = await page.evaluate(async () => {
    const { Raster } = await import(window.boot.asset("raster/canvas.js"));
    const raster = new Raster();
    let seed = 1;
    const random = () => (seed = (seed * 48271) % 2147483647);
    // The second tile of each size is painted over the first.
    return [3, 3, 4, 4, 10, 10, 64, 64].map((side) => {
      const memory = Uint8Array.from({ length: side * side + 1 }, () =>
        random() % 4 ? 0 : random(),
      );
      const shades = memory.subarray(1);
      raster.begin(side, side, [0, 1, 0, 1], [{ colour: "#336699", label: "Ink" }]);
      raster.paint([0, 0, side, side], side, shades, new Uint8Array());
      raster.show();
      const { data } = raster.canvas.getContext("2d").getImageData(0, 0, side, side);
      return [[...data.filter((_, i) => i % 4 === 3)], [...shades]];
    });
  });
  for (const [opacities, shades] of tiles) expect(opacities).toEqual(shades);
});

test("a raster shows all that was painted since it began, and only when asked", async ({
  page,
}) => {
  await lab.open(page, "#/data");
  const shown = await page.evaluate(async () => {
    const { Raster } = await import(window.boot.asset("raster/canvas.js"));
    const [raster, seen] = [new Raster(), []];
    const begin = (width) =>
      raster.begin(width, 1, [0, 1, 0, 1], [{ colour: "#336699", label: "Ink" }]);
    const paint = (left, ...shades) =>
      raster.paint([left, 0, shades.length, 1], shades.length, Uint8Array.from(shades), []);
    const look = () => {
      const [canvas, ...others] = raster.frame.children;
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, 1);
      seen.push([...data.filter((_, i) => i % 4 === 3), ...others].join(" "));
    };
    const show = () => [raster.show(), look()];
    begin(3);
    paint(0, 10, 20, 30);
    show();
    show();
    paint(1, 0);
    look();
    show();
    paint(2, 90);
    show();
    begin(2);
    paint(0, 40, 0);
    look();
    show();
    paint(1, 50);
    show();
    return seen;
  });
  expect(shown.join(", ")).toBe(
    "10 20 30, 10 20 30, 10 20 30, 10 0 30, 10 0 90, 10 0 90, 40 0, 40 50",
  );
});

test("a long line can be hovered, and is saved once", async ({ page }) => {
  await lab.open(page, "#/simulate?model=ricker&b=5&steps=2000");
  const rest = 100 * Math.log(5);
  const spot = await lab
    .chart(page, "series")
    .locator(".js-plotly-plot")
    .evaluate((plot, rest) => {
      const [{ xaxis, yaxis }, box] = [plot._fullLayout, plot.getBoundingClientRect()];
      return [box.x + xaxis._offset + xaxis.c2p(1000), box.y + yaxis._offset + yaxis.c2p(rest)];
    }, rest);
  await page.mouse.move(...spot);
  const [, count, step] = (await page.locator(".hovertext").textContent()).match(
    /N ([\d.]+) at step (\d+)/,
  );
  expect(Number(count)).toBeCloseTo(rest, 2);
  expect(Math.abs(step - 1000)).toBeLessThan(10);
  const rows = String(await lab.downloaded(page, "Save the plot as CSV")).split("\n");
  expect(rows.filter((row) => row.startsWith('"This run"'))).toHaveLength(2001);
});

test("dates are drawn, hovered and zoomed alike in every time zone", async ({ stranger, site }) => {
  const day = (i) => new Date(Date.UTC(2024, 2, 1 + i)).toISOString().slice(0, 10);
  // The Ricker map's equilibrium is at 100 ln 20, near 300, so this holds a fly-by.
  const counts = [40, 530, 60, 640, 20, 295, 305, 290, 320, 250, 410, 130, 700, 12];
  const file = lab.csv(`date,N\n${counts.map((count, i) => `${day(i)},${count}`).join("\n")}`);
  const zoom = [2, 12].map((i) => Date.parse(day(i)));
  const seen = [];
  for (const timezoneId of ["UTC", "America/Los_Angeles", "Pacific/Auckland"]) {
    const page = await stranger(`${site}#/data`, { timezoneId });
    await lab.addFile(page, file);
    const census = lab.chart(page, "census").locator(".js-plotly-plot");
    await census.evaluate((plot) =>
      window.Plotly.Fx.hover(plot, [{ curveNumber: 0, pointNumber: 4 }]),
    );
    await expect(page.locator(".hovertext")).toContainText("5 Mar 2024");
    const data = lab.keys(page).get("data");
    const link = `#/stability?model=ricker&b=20&data=${data}&source=data&zoom.flyby.x=${zoom}`;
    await lab.open(page, site + link);
    const plot = lab.chart(page, "flyby").locator(".js-plotly-plot");
    await expect(plot.locator(".shapelayer path")).toHaveCount(2);
    seen.push(
      await plot.locator("path[d]").evaluateAll((all) => all.map((path) => path.getAttribute("d"))),
    );
  }
  expect(seen[1]).toEqual(seen[0]);
  expect(seen[2]).toEqual(seen[0]);
});
