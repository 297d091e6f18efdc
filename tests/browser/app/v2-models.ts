import { Computed, type IMonitor, Monitor, ObservedV2, Trace, Type } from 'arkstage';

/** What the monitors have been told in this context. */
export const heard: string[] = [];

@ObservedV2
export class Line {
  @Trace name: string;
  @Trace price: number;
  @Trace quantity = 1;

  constructor(name = '', price = 0) {
    this.name = name;
    this.price = price;
  }

  @Computed
  get cost() {
    return this.price * this.quantity;
  }
}

@ObservedV2
export class Basket {
  @Type(Line) @Trace lines: Line[] = [];
  memo = '';

  @Computed
  get total() {
    return this.lines.reduce((sum, line) => sum + line.cost, 0);
  }

  add(name: string, price: number) {
    this.lines.push(new Line(name, price));
  }

  @Monitor('total', 'memo')
  onChange(monitor: IMonitor) {
    const { path, before, now } = monitor.value();
    heard.push(`${path}: ${before} to ${now}`);
  }
}
