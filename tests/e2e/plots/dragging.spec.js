// What is on the screen while a slider is dragged, and once it rests.
import * as lab from "../lab.js";

const { test, expect } = lab;
const plotOf = (page, id) => lab.chart(page, id).locator(".js-plotly-plot");

/** Moves b, and keeps its slider from coming to rest until `release`. */
function hold(page, value) {
  return page.getByLabel("b slider").evaluate((slider, value) => {
    const touch = () => {
      slider.value = value;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
    };
    clearInterval(window.holding);
    window.holding = setInterval(touch, 20);
    touch();
  }, value);
}

async function release(page) {
  await page.evaluate(() => clearInterval(window.holding));
  await lab.settled(page);
}

const outlines = (plot) =>
  plot.evaluate((element) =>
    [...element.querySelectorAll(".scatterlayer path")]
      .map((path) => path.getAttribute("d"))
      .join(),
  );

/** Starts to count Plotly's redraws of a plot, and returns a way to read the count. */
async function redraws(plot) {
  await plot.evaluate((element) => {
    element.redraws = 0;
    element.on("plotly_afterplot", () => element.redraws++);
  });
  return () => plot.evaluate((element) => element.redraws);
}

for (const [what, id, link] of [
  ["lines with markers", "series", "simulate?steps=60"],
  ["bands", "series", "simulate?noise=sqrt&replicates=50&steps=300&zoom.series.x=100,140"],
  ["dots", "portrait", "simulate?portrait=L-A&steps=600"],
  ["zoomed dots", "portrait", "simulate?portrait=L-A&steps=600&zoom.portrait.x=0,100"],
  ["eigenvalues", "circle", "stability"],
]) {
  test(`${what} follow a slider as Plotly would draw them, on axes that stand still`, async ({
    page,
  }) => {
    await lab.open(page, `#/${link}`);
    const plot = plotOf(page, id);
    const [before, old] = [await outlines(plot), await plot.screenshot()];
    const redrawn = await redraws(plot);
    const layout = await plot.evaluate((element) =>
      JSON.stringify(element.layout, (key, value) => (key === "autorange" ? false : value)),
    );
    await hold(page, 10.1);
    await expect.poll(() => outlines(plot)).not.toBe(before);
    const moved = await plot.screenshot();
    expect(await redrawn()).toBe(0);
    await release(page);
    await plot.evaluate(async (element, layout) => {
      const { inFull } = await import(window.boot.asset("quick/dense-traces.js"));
      const exact = (trace) => ({ ...trace, line: { ...trace.line, simplify: false } });
      await window.Plotly.react(element, inFull(element.data.map(exact)), JSON.parse(layout));
    }, layout);
    const expected = await plot.screenshot();
    const [error, change] = [moved, old].map((shot) => lab.inkChanged(page, shot, expected));
    expect(await error).toBeLessThan(Math.min(0.01, (await change) / 4));
  });
}

test("a 3-D portrait follows a slider inside a box that stands still", async ({ page }) => {
  await lab.open(page, "#/simulate?portrait=3d");
  const plot = plotOf(page, "portrait");
  await plot.scrollIntoViewIfNeeded();
  const [before, labels] = [await outlines(plot), await plot.textContent()];
  const redrawn = await redraws(plot);
  await hold(page, 10.1);
  await expect.poll(() => outlines(plot)).not.toBe(before);
  expect([await redrawn(), await plot.textContent()]).toEqual([0, labels]);
  // Twice the eggs outgrow the box.
  await hold(page, 19);
  await expect.poll(() => plot.textContent()).not.toBe(labels);
});

test("a trace that a drag has lost is emptied, and one that it gains is drawn", async ({
  page,
}) => {
  await lab.open(page, "#/simulate");
  const inked = await page.evaluate(async () => {
    const host = document.body.insertBefore(
      document.createElement("div"),
      document.body.firstChild,
    );
    host.style.cssText = "width: 500px; height: 300px";
    const slider = document.querySelector('[aria-label="b slider"]');
    const touch = () => slider.dispatchEvent(new Event("input", { bubbles: true }));
    const counts = [];
    for (const names of [["a", "b"], ["a"], ["a", "b"], ["a", "b", "c"]]) {
      const figure = {
        data: names.map((name) => ({ type: "scatter", mode: "lines", name })),
        lengths: names.map(() => [2, 2]),
        layout: { xaxis: {}, yaxis: {}, shapes: [] },
      };
      const numbers = new Float64Array(names.flatMap(() => [0, 1, 0, 1]));
      touch();
      window.holding ??= setInterval(touch, 20);
      window.charts.draw(host, JSON.stringify(figure), numbers, "[]");
      await new Promise((done) => setTimeout(done, 600));
      const paths = [...host.querySelectorAll(".scatterlayer .js-line")];
      counts.push([paths.filter((path) => path.getAttribute("d")).length, paths.length]);
    }
    return counts;
  });
  expect(inked.join(" ")).toBe("2,2 1,2 2,2 3,3");
});

test("a plot out of sight waits in a drag, until it is scrolled to or the slider rests", async ({
  page,
}) => {
  await page.setViewportSize({ width: 1000, height: 500 });
  await lab.open(page, "#/simulate?portrait=L-A");
  const plot = plotOf(page, "portrait");
  for (const [b, finish] of [
    [10.1, () => release(page)],
    [9.7, () => plot.evaluate((element) => element.scrollIntoView())],
  ]) {
    await expect(plot).not.toBeInViewport();
    const before = await outlines(plot);
    await hold(page, b);
    await page.waitForTimeout(500);
    expect((await outlines(plot)) === before).toBe(true);
    await finish();
    await expect.poll(async () => (await outlines(plot)) === before).toBe(false);
  }
});

test("a long run with replicates shows one run in a drag, and its bands at rest", async ({
  page,
}) => {
  await lab.open(page, "#/simulate?noise=sqrt&replicates=1000&steps=5000");
  const seen = await page.getByLabel("b slider").evaluate(async (slider) => {
    const [plot, pictures] = [document.querySelector(".js-plotly-plot"), new Set()];
    const inked = (kind) =>
      [...plot.querySelectorAll(`.scatterlayer ${kind}`)].map((path) => path.getAttribute("d"));
    const hadBands = inked(".js-fill").some(Boolean);
    for (let notch = 0; pictures.size < 3 && notch < 400; notch++) {
      slider.value = 10 - (notch % 20) / 50;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise((done) => setTimeout(done, 20));
      if (!inked(".js-fill").some(Boolean)) pictures.add(inked(".js-line").join());
    }
    return [hadBands, pictures.size];
  });
  expect(seen).toEqual([true, 3]);
  await lab.settled(page);
  const bands = plotOf(page, "series").locator('.scatterlayer .js-fill[d^="M"]');
  await expect(bands).not.toHaveCount(0);
});

test("a large lattice is sampled in a drag, and searched in full at rest", async ({ page }) => {
  await lab.open(page, "#/lattice?V=3");
  await hold(page, 10.1);
  await expect(page.getByText("50 starts were sampled. A closer search follows")).toBeVisible();
  await release(page);
  expect(await page.getByRole("main").innerText()).toContain("None is missed");
});

test("a thinned line keeps the extremes of each column and its gaps", async ({ page }) => {
  await lab.open(page, "#/simulate");
  const thin = (width) =>
    page.evaluate(async (width) => {
      const { thinned } = await import(window.boot.asset("quick/thinning.js"));
      const x = Float64Array.from({ length: 12 }, (_, i) => i / 2);
      const y = new Float64Array([5, 9, 1, 4, 3, 3, 3, 3, 2, NaN, 7, 6]);
      return thinned([x, y], [width, 10]).map((values) => values.join(" "));
    }, width);
  expect(await thin(5)).toEqual(["0.5 1 2 4 4.5 5 5.5", "9 1 3 2 NaN 7 6"]);
  expect((await thin(6))[1]).toBe("5 9 1 4 3 3 3 3 2 NaN 7 6");
});

test("a dense line is thinned in a drag, and whole at rest", async ({ page }) => {
  await lab.open(page, "#/simulate?steps=5000&noise=sqrt&replicates=1");
  const line = plotOf(page, "series").locator(".scatterlayer .js-line").last();
  const size = async () => (await line.getAttribute("d")).length;
  const whole = await size();
  // The second value outgrows the axes, which takes a redraw.
  for (const b of [10.1, 19]) {
    await hold(page, b);
    await expect.poll(size).toBeLessThan(whole / 2);
    await release(page);
    expect(await size()).toBeGreaterThan(0.8 * whole);
  }
});

test("a drag writes the address as it begins and when it pauses, not at every move", async ({
  page,
}) => {
  await lab.open(page, "#/simulate");
  const writes = await page.getByLabel("b slider").evaluate(async (slider) => {
    let [count, pauses, last] = [0, 0, performance.now()];
    const replace = history.replaceState.bind(history);
    history.replaceState = (...given) => replace(...given, count++);
    for (let notch = 0; notch <= 40; notch++) {
      slider.value = 6 + notch / 10;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise((done) => setTimeout(done, 20));
      // A busy machine makes pauses of its own.
      pauses += performance.now() - last > 140;
      last = performance.now();
    }
    return count - pauses;
  });
  expect(writes).toBeLessThanOrEqual(0);
  await expect.poll(() => lab.keys(page).get("b")).toBe("10");
});

test("the diagram's mark follows the swept parameter's slider", async ({ page }) => {
  await lab.open(page, "#/bifurcation?sweep=b&from=4&to=20&coexist=0&columns=64");
  const plot = plotOf(page, "diagram");
  const redrawn = await redraws(plot);
  const share = () =>
    plot.evaluate((element) => {
      const { _offset, _length } = element._fullLayout.xaxis;
      const { x, width, height } = element.querySelector(".layer-above .shapelayer path").getBBox();
      return width === 0 && height > 300 && ((x - _offset) / _length).toFixed(3);
    });
  for (const [b, expected] of [
    [8, "0.250"],
    [16, "0.750"],
  ]) {
    await hold(page, b);
    await expect.poll(share).toBe(expected);
  }
  expect(await redrawn()).toBe(0);
  await release(page);
  expect(await share()).toBe("0.750");
});

for (const link of [
  "bifurcation?columns=256",
  "bifurcation?columns=128&periods=0&coexist=0&noise=sqrt",
  "bifurcation?columns=256&periods=0&coexist=0&exponents=none",
  "map?cells=32&boundaries=0",
  "basins",
]) {
  test(`the raster of ${link} is on the screen all through a drag, and changes`, async ({
    page,
  }) => {
    await lab.open(page, `#/${link}`);
    const seen = await page.getByLabel("b slider").evaluate(async (slider) => {
      const [shown, pictures] = [new Set(), new Set()];
      for (let notch = 0; notch < 30 || (pictures.size < 3 && notch < 400); notch++) {
        const canvas = document.querySelector(".raster canvas");
        shown.add(canvas.checkVisibility() && canvas.clientHeight > 200);
        pictures.add(canvas.toDataURL() + canvas.style.cssText);
        slider.value = 10 - (notch % 60) / 10;
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        await new Promise((done) => setTimeout(done, 30));
      }
      return { shown: [...shown], changes: pictures.size >= 3 };
    });
    expect(seen).toEqual({ shown: [true], changes: true });
  });
}

test("a plot saved as its slider moves has the new points", async ({ page }) => {
  await lab.open(page, "#/simulate?x0=250,5,100");
  const before = await outlines(plotOf(page, "series"));
  await hold(page, 10);
  await expect.poll(() => outlines(plotOf(page, "series"))).not.toBe(before);
  const save = page.getByRole("button", { name: "Save the plot as CSV" }).first();
  await save.evaluate((button) => (button.onclick = () => clearInterval(window.holding)));
  const rows = String(await lab.downloaded(page, "Save the plot as CSV")).split("\n");
  const larvae = Number(rows[2].split(",").at(-1));
  expect(larvae).toBeCloseTo(10 * 100 * Math.exp(-0.01731 * 250 - 0.0131 * 100), 6);
});

test("axes make room for points that outgrow them or shrink, in mid-drag", async ({ page }) => {
  await lab.open(page, "#/simulate?x0=1,1,1");
  const filled = () =>
    plotOf(page, "series").evaluate((plot) => {
      const [top, larvae] = [plot._fullLayout.yaxis.range[1], plot.data[0].y];
      return [Math.round(larvae[1] ?? NaN), Math.max(...larvae) / top > 0.9];
    });
  // One adult has about b larvae.
  for (const b of [19, 3]) {
    await hold(page, b);
    await expect.poll(filled).toEqual([Math.round(b * Math.exp(-0.01731 - 0.0131)), true]);
  }
});

for (const [link, ids] of [
  ["simulate?steps=60&portrait=3d", ["series", "portrait"]],
  ["cycles?portrait=L-A", ["braids", "portrait"]],
  ["map?cells=32&colour=exponent", ["map"]],
  ["bifurcation?coexist=0&columns=256&from=0.35&to=0.36", ["diagram"]],
]) {
  test(`a drag in ${link} ends as its link draws it`, async ({ page, stranger }) => {
    await lab.open(page, `#/${link}`);
    // The last drag comes back to where it began.
    for (const values of [
      [10.3, 14, 13.9],
      [13.8, 13.9],
    ]) {
      for (const value of values) {
        await hold(page, value);
        await page.waitForTimeout(500);
      }
      await release(page);
    }
    const fresh = await stranger(page.url());
    const texts = (plot) =>
      plot.evaluate((element) => {
        const corner = element.getBoundingClientRect();
        const placed = [...element.querySelectorAll("text")].map((text) => {
          const { x, y } = text.getBoundingClientRect();
          return [text.textContent, Math.round(x - corner.x), Math.round(y - corner.y)].join();
        });
        return placed.sort();
      });
    for (const id of ids) {
      const [ours, theirs] = [page, fresh].map((tab) => plotOf(tab, id));
      expect(await texts(ours)).toEqual(await texts(theirs));
      expect((await outlines(ours)) === (await outlines(theirs)), id).toBe(true);
    }
  });
}

test("a dragged diagram ends as its link draws it, on the workers that it began with", async ({
  page,
  stranger,
}) => {
  await lab.open(page, "#/bifurcation?coexist=0&periods=0&exponents=none&columns=512");
  const already = page.workers().filter((worker) => worker.url().includes("start-worker"));
  await page.getByLabel("b slider").evaluate(async (slider) => {
    for (let notch = 0; notch < 40; notch++) {
      slider.value = 10 + notch / 10;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise((done) => setTimeout(done, 20));
    }
  });
  await expect.poll(() => lab.keys(page).get("b")).toBe("13.9");
  await lab.settled(page);
  expect(page.workers()).toEqual(expect.arrayContaining(already));
  const fresh = await lab.picture(await stranger(page.url()), "diagram");
  expect((await lab.picture(page, "diagram")) === fresh).toBe(true);
});

test("no slider moves from under the pointer when a drag leaves a preset", async ({ page }) => {
  await lab.open(page, "#/simulate?portrait=L-A");
  const slider = page.getByLabel("b slider");
  for (const preset of await page.getByLabel("Preset").locator("option").allTextContents()) {
    await lab.choose(page, "Preset", preset);
    const before = await slider.boundingBox();
    await slider.press("ArrowRight");
    await expect(page.getByText("These values are not a published set.")).toBeVisible();
    expect(await slider.boundingBox(), preset).toEqual(before);
  }
});
