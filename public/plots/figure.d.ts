// A figure, as far as the scripts read or write it. `src/app/charts/figure.rs` makes it, and may
// add any other attribute that Plotly documents.

/** Null is a gap. On a date axis the numbers are milliseconds since 1970. */
type Coordinates = (number | null)[];
type AxisName = `${"x" | "y"}axis${string}`;

interface Trace {
  type: "scatter";
  /** "lines", "markers" or "text", joined by "+"; or "none". */
  mode: string;
  x: Coordinates;
  y: Coordinates;
  z?: Coordinates;
  /** "x", or "y", "y2" and so on from the top panel down. */
  xaxis?: string;
  yaxis?: string;
  name?: string;
  text?: string[];
  fill?: string;
  fillcolor?: string;
  line?: { color?: string; width?: number };
  opacity?: number;
  marker?: {
    size?: number;
    maxdisplayed?: number;
    line?: { width?: number };
    colorbar?: { title: { text: string } };
  };
  connectgaps?: boolean;
  showlegend?: boolean;
  hoverinfo?: string;
  hovertemplate?: string;
  hoverlabel?: { bgcolor?: string };
  customdata?: Coordinates[];
  /** Ours: every point of a line that was condensed. */
  whole?: { x: Coordinates; y: Coordinates };
  /** Ours: marks the unseen copy by which a condensed line is hovered. */
  isTarget?: boolean;
}

interface Axis {
  type?: "linear" | "log" | "date";
  title?: { text?: string; standoff?: number; font?: { size: number } };
  showticklabels?: boolean;
  ticktext?: string[];
  tickfont?: { size: number };
  range?: number[];
  autorange?: boolean;
  rangemode?: string;
  fixedrange?: boolean;
  /** Its shares of the plot's width or height. */
  domain?: number[];
  /** The axis that it lies along. */
  anchor?: string;
  scaleanchor?: string;
  automargin?: boolean;
  visible?: boolean;
  gridcolor?: string;
  linecolor?: string;
}

interface Shape {
  type?: "line" | "path";
  xref?: string;
  yref?: string;
  x0?: number | null;
  x1?: number | null;
  path?: string;
  /** "cursor", if it only shows where a control stands. */
  name?: string;
  line?: { width?: number };
  visible?: boolean;
}

interface Layout {
  [axis: AxisName]: Axis;
  /** The axes of a 3-D figure. */
  scene?: Record<"xaxis" | "yaxis" | "zaxis", Axis>;
  shapes: Shape[];
  width: number;
  height: number;
  margin: { l: number; r: number; t: number; b: number; autoexpand?: boolean };
  showlegend?: boolean;
  font: { size: number };
  legend?: { font?: object; traceorder?: string; title?: { text: string } };
  dragmode?: false;
  /** Ours: the title of each panel of a grid, and once it is placed those of its two axes. */
  meta?: { panels: string[]; sharesX: boolean; titles?: string[] };
  annotations?: object[];
}

interface Figure {
  data: Trace[];
  layout: Layout;
  /** The least and the greatest value on each side of its cube, if it was flattened from 3-D. */
  spans?: number[][];
}

/** A figure as Rust sends it: without its coordinates, its size or the house style. */
interface PackedFigure extends Figure {
  /** For each trace, how many numbers each of its coordinates has. */
  lengths: number[][];
}

/** An axis ("x", "y2", or "eye" for the camera) and its new range, which is empty for a reset. */
interface Zoom {
  axis: string;
  range: number[];
}

/** One colour of a raster, as `Tint` in src/app/charts/raster.rs. */
interface Tint {
  colour: string;
  blend: { colour: string; share: number } | null;
  label: string;
}

/** Where and how a figure is to be shown. */
interface Setting {
  width: number;
  height: number;
  zooms: Zoom[];
  /** Of type, lines and markers. It is above 1 on a projector. */
  scale: number;
  isLight: boolean;
}

/** What a saved picture says of itself, in Plotly's markup. */
interface Caption {
  title: string;
  values: string[];
}
