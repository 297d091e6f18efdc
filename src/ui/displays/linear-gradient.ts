export interface ColorStop {
  color: unknown;
  /** From 0 to 1. */
  offset: number | string;
}

/** A colour of a DataPanel or a Gauge. */
export class LinearGradient {
  readonly stops: ColorStop[];

  constructor(stops: ColorStop[]) {
    this.stops = stops;
  }
}
