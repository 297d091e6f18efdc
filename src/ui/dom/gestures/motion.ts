import { PanDirection } from '../../gestures/enums.ts';

/** A velocity is the average over this time. */
const VELOCITY_MS = 100;

/** How the centre of some fingers has moved. */
export class Motion {
  x = 0;
  y = 0;
  #samples: [time: number, x: number, y: number][] = [];

  get distance(): number {
    return Math.hypot(this.x, this.y);
  }

  /** The `PanDirection` that it has mostly gone in. */
  get direction(): number {
    if (Math.abs(this.x) > Math.abs(this.y)) return this.x < 0 ? PanDirection.Left : PanDirection.Right;
    return this.y < 0 ? PanDirection.Up : PanDirection.Down;
  }

  /** In vp a second. */
  get velocity(): [x: number, y: number] {
    const [[start, x, y] = [0, 0, 0], [end] = [0]] = [this.#samples[0], this.#samples.at(-1)];
    const seconds = (end - start) / 1000;
    return seconds > 0 ? [(this.x - x) / seconds, (this.y - y) / seconds] : [0, 0];
  }

  add(dx: number, dy: number, time: number): void {
    this.x += dx;
    this.y += dy;
    this.#samples = [...this.#samples.filter(([each]) => time - each <= VELOCITY_MS), [time, this.x, this.y]];
  }
}
