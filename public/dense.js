// Plotly makes an element for every marker and every piece of a broken line, and those are most of
// the time that a drawing takes. So it is asked for one element a trace, whose outline is then
// replaced with the whole. Ranges, styles, legends and hovering remain its own work.

/** A trace with more markers or pieces than this is drawn as one path. */
const FEW = 6;
/** So is an unbroken line or area with more points than this, if it cannot be hovered. */
const LONG = 500;
/** Pixels beyond its panel at which a line is cut off. */
const BLEED = 20;

/** Changes `traces` so that Plotly draws one element for each. @param {Layout[]} traces */
export function condense(traces) {
  for (const trace of traces.filter((own) => own.type === "scatter" && own.x.length > FEW)) {
    /** @type {Record<string, (number | null)[]>} */
    const { x, y } = trace;
    const hasMarkers = trace.mode.includes("markers");
    if (hasMarkers) trace.marker = { ...trace.marker, maxdisplayed: 1 };
    const gaps = y.filter((value, i) => value === null || x[i] === null).length;
    const isScenery = trace.hoverinfo === "skip" && !hasMarkers;
    const isDense =
      (gaps > FEW && !trace.fill) || (isScenery && x.length > LONG && !(gaps && trace.fill));
    if (!trace.mode.includes("lines") || !isDense) continue;
    Object.assign(trace, { connectgaps: true, whole: { x, y } });
    // Of a line that cannot be hovered, Plotly needs only the extent.
    if (isScenery) [trace.x, trace.y] = [ends(x), ends(y)];
  }
}

/** @param {(number | null)[]} values */
function ends(values) {
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of values) {
    least = Math.min(least, value ?? least);
    greatest = Math.max(greatest, value ?? greatest);
  }
  return [least, greatest];
}

/** The traces as they were before they were condensed. @param {Layout[]} traces @returns {Layout[]} */
export function inFull(traces) {
  return traces.map(({ whole, ...trace }) => ({
    ...trace,
    ...whole,
    connectgaps: false,
    marker: { ...trace.marker, maxdisplayed: 0 },
  }));
}

/** The outline last given to a marker, to tell when Plotly has put its own back. @type {WeakMap<Element, string>} */
const given = new WeakMap();

/** Completes condensed traces, after Plotly has drawn. @param {Plot} plot */
export function complete(plot) {
  for (const group of plot.querySelectorAll(".scatterlayer .trace")) {
    /** @type {Layout} */
    const { index, xaxis, yaxis } = Reflect.get(group, "__data__")[0].trace;
    const trace = plot.data[index];
    const line = trace.whole && group.querySelector(trace.fill ? ".js-fill" : ".js-line");
    const marker = trace.marker?.maxdisplayed && group.querySelector(".point");
    if (!line && !marker) continue;
    const axes = [xaxis, yaxis].map((id) => plot._fullLayout?.[`${id[0]}axis${id.slice(1)}`]);
    /** @type {Record<string, (number | null)[]>} */
    const { x, y } = trace.whole ?? trace;
    const [[across, up], size] = [axes.map(scale), axes.map((axis) => axis._length)];
    const pixels = x.map((_, i) => [across(x[i]), up(y[i])]);
    if (line) line.setAttribute("d", trace.fill ? area(pixels) : brokenLine(pixels, size));
    if (marker && marker.getAttribute("d") !== given.get(marker)) {
      const outline = markers(pixels, size, marker.getAttribute("d"));
      given.set(marker, outline);
      marker.setAttribute("d", outline);
      marker.removeAttribute("transform");
    }
  }
}

/** From values to tenths of a pixel. @param {Layout} axis @returns {(value: number | null) => number} */
function scale({ c2l, _b: origin, _m: slope }) {
  return (value) => (value === null ? NaN : Math.round(10 * (origin + slope * c2l(value))) / 10);
}

/** @param {number[][]} pixels */
function area(pixels) {
  const near = (/** @type {number} */ value) => Math.max(-1e6, Math.min(1e6, value));
  return `M${pixels.map(([x, y]) => `${near(x)},${near(y)}`).join("L")}Z`;
}

/** @param {number[][]} pixels @param {number[]} size @param {string} symbol Its outline about the origin. */
function markers(pixels, [width, height], symbol) {
  const [shape, seen] = [relative(symbol), new Set()];
  let outline = "";
  for (const [x, y] of pixels) {
    // A cycle puts hundreds of markers on one spot.
    const spot = Math.round(2 * x) * 32768 + Math.round(2 * y);
    if (!(x >= -0.5 && x <= width + 0.5 && y >= -0.5 && y <= height + 0.5) || seen.has(spot))
      continue;
    seen.add(spot);
    outline += `M${x},${y}${shape}`;
  }
  return outline;
}

/** A path of lines and arcs, in steps from wherever the pen is. @param {string} path */
function relative(path) {
  let [pen, start] = [
    [0, 0],
    [0, 0],
  ];
  return path.replace(/([MLHVAZ])([^A-Z]*)/g, (_, command, rest) => {
    if (command === "Z") {
      pen = start;
      return "z";
    }
    const numbers = rest.split(/[ ,]/).map(Number);
    if (command === "H") numbers.push(pen[1]);
    if (command === "V") numbers.unshift(pen[0]);
    const end = numbers.splice(-2);
    const step = [0, 1].map((side) => Number((end[side] - pen[side]).toFixed(2)));
    pen = end;
    if (command === "M") start = end;
    return ("MA".includes(command) ? command.toLowerCase() : "l") + [...numbers, ...step].join();
  });
}

/** NaN breaks the line. @param {number[][]} pixels @param {number[]} size */
function brokenLine(pixels, size) {
  let [outline, isDown] = ["", false];
  for (let i = 1; i < pixels.length; i++) {
    const [from, to] = [pixels[i - 1], pixels[i]];
    const [enters, leaves] = within(from, to, size);
    /** @param {number} share */
    const at = (share) => from.map((start, side) => start + share * (to[side] - start)).join();
    if (enters <= leaves) {
      if (!isDown) outline += `M${at(enters)}`;
      outline += `L${leaves === 1 ? `${to[0]},${to[1]}` : at(leaves)}`;
    }
    isDown = enters <= leaves && leaves === 1;
  }
  return outline;
}

/** The shares of a step between which it is on the panel (Liang and Barsky 1984). @param {number[]} from @param {number[]} to @param {number[]} size */
function within(from, to, size) {
  let [enters, leaves] = [0, 1];
  for (const side of [0, 1]) {
    const step = to[side] - from[side];
    const [low, high] = [(-BLEED - from[side]) / step, (size[side] + BLEED - from[side]) / step];
    enters = Math.max(enters, Math.min(low, high));
    leaves = Math.min(leaves, Math.max(low, high));
  }
  return [enters, leaves];
}
