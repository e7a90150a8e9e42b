// The part of Plotly's documented interface that we use. Its bundles ship no types.

/** An element that Plotly has drawn in. It keeps `layout` up to date with the ranges. */
interface Plot extends HTMLDivElement, Figure {
  on(event: string, handler: (changes: object) => void): void;
}

interface Plotly {
  react(plot: HTMLElement, data: object[], layout: object, config?: object): Promise<Plot>;
  redraw(plot: HTMLElement): Promise<Plot>;
  purge(plot: HTMLElement): void;
  toImage(figure: { data: object[]; layout: object }, options: object): Promise<string>;
}

interface Window {
  Plotly: Plotly;
}
