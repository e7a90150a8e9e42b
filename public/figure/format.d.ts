// The figure for a journal, as it is stored. docs/figures.md describes the format.

/** A plot as it was when it was collected, with its zooms and in the light colours. */
interface FrozenPlot {
  version: 1;
  figure: Figure;
  /** Where a 3-D figure is seen from. */
  eye: number[];
  /** The raster, as an image of Plotly's layout. */
  images: object[];
  /** Whether that has dots, and not solid cells. */
  isDotted: boolean;
  isSquare: boolean;
  caption: Caption;
}

/** What the user has made of one frozen plot. */
interface PanelSettings {
  id: string;
  hasLegend: boolean;
  /** The edited labels by their keys, as typed. */
  labels: Record<string, string>;
}

interface Collection {
  version: 1;
  /** In millimetres. */
  width: number;
  /** Panels in a row, for each width. */
  columns: Record<number, number>;
  panels: PanelSettings[];
  /** The latest last. */
  removed: { panel: PanelSettings; place: number }[];
  /** The user's text, and the draft that it was made from. Null until it is edited. */
  caption: { text: string; draft: string } | null;
}

interface JournalPanel extends PanelSettings {
  plot: FrozenPlot;
  letter: string;
}

/** A stretch of text in one style. A line feed in it starts a new line. */
interface Run {
  text: string;
  isItalic?: boolean;
  script?: "sub" | "sup";
  colour?: string;
}

type Margins = Record<"l" | "r" | "t" | "b", number>;
