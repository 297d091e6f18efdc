import type { Component } from '../component.ts';
import { setText } from '../elements.ts';
import { READOUT_CSS, readoutStyles } from '../shared/readout.ts';
import { number, options, text } from '../values.ts';

const DEFAULT_FORMAT = 'HH:mm:ss.SS';
const DEFAULT_COUNT = 60_000;
const DAY = 86_400_000;
/** No screen shows a change sooner. */
const SHORTEST_TICK = 16;
const FIELDS = /H+|h+|m+|s+|S{1,3}/g;
/** By a field's letter: how many milliseconds its unit has, and how many units fit before it starts over. */
const UNITS: Record<string, number[]> = { H: [3_600_000, 24], h: [3_600_000, 24], m: [60_000, 60], s: [1000, 60] };

const unitOf = (field: string): number[] => UNITS[field[0]] ?? [1000 / 10 ** field.length, 10 ** field.length];

function spell(time: number, format: string): string {
  const digits = format.replace(FIELDS, (field) => {
    const [unit, most] = unitOf(field);
    return String(Math.floor(Math.abs(time) / unit) % most).padStart(field.length, '0');
  });
  return time < 0 ? `-${digits}` : digits;
}

export const TextTimer: Component = {
  isLeaf: true,
  css: READOUT_CSS,
  optionNames: ['isCountDown', 'count', 'startTime', 'controller'],
  args: () => ({ '@role': 'timer' }),
  styles: readoutStyles,
  uses: ['format', 'onTimer'],
  mount(view) {
    /** What had run before the last start. */
    let banked = 0;
    let startedAt: number | undefined;
    let timeout: ReturnType<typeof setTimeout> | undefined;
    /** In the format's smallest unit. */
    let reported = 0;
    const elapsedNow = (): number => banked + (startedAt === undefined ? 0 : performance.now() - startedAt);

    const tick = (): void => {
      clearTimeout(timeout);
      const { isCountDown, count, startTime } = options(view.get('args'));
      const given = text(view.get('format')) ?? '';
      const format = given.match(FIELDS) && !/[yMd]/.test(given) ? given : DEFAULT_FORMAT;
      const unit = Math.min(...(format.match(FIELDS) ?? []).map((field) => unitOf(field)[0]));
      const asked = number(count) ?? 0;
      const total = asked > 0 && asked < DAY ? asked : DEFAULT_COUNT;
      const left = isCountDown ? total - elapsedNow() : Number.POSITIVE_INFINITY;
      if (left <= 0) [banked, startedAt] = [total, undefined];
      const elapsed = elapsedNow();
      const units = Math.floor(elapsed / unit);
      // In whole units, so that a countdown shows 0 only when it is over.
      const passed = left <= 0 ? total : units * unit;
      setText(view.element, spell(isCountDown ? total - passed : (number(startTime) ?? 0) + passed, format));
      if (units !== reported) view.emit('onTimer', Math.floor(Date.now() / unit), units);
      reported = units;
      if (startedAt === undefined) return;
      timeout = setTimeout(tick, Math.max(SHORTEST_TICK, Math.min(left, unit - (elapsed % unit))));
    };

    view.signal.addEventListener('abort', () => clearTimeout(timeout));
    return {
      update: tick,
      commands: {
        start() {
          startedAt ??= performance.now();
          tick();
        },
        pause() {
          [banked, startedAt] = [elapsedNow(), undefined];
          tick();
        },
        reset() {
          [banked, startedAt] = [0, undefined];
          tick();
        },
      },
    };
  },
};
