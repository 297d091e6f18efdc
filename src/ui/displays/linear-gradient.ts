export interface ColorStop {
  color: unknown;
  /** From 0 to 1. */
  offset: number | string;
}

/** A colour of a DataPanel or a Gauge. */
export class LinearGradient {
  /** In two flat lists, since a resource in a list of stops would be nested too deep to be sent to a window. */
  readonly colors: unknown[];
  readonly offsets: ColorStop['offset'][];

  constructor(stops: ColorStop[]) {
    this.colors = stops.map(({ color }) => color);
    this.offsets = stops.map(({ offset }) => offset);
  }
}
