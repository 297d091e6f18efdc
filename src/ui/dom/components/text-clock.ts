import type { Component } from '../component.ts';
import { setText } from '../elements.ts';
import { languageOf } from '../pickers/moments.ts';
import { READOUT_CSS, readoutStyles } from '../shared/readout.ts';
import { number, options, text } from '../values.ts';

const DEFAULT_FORMAT = 'HH:mm:ss';
const FIELDS = /y+|M+|d+|E+|H+|h+|m+|s+|S{1,3}|a+/g;
const SECOND = 1000;
const MINUTE = 60 * SECOND;
/** How often fractions of a second are drawn. */
const FAST_TICK = 30;

/** `date` has the wanted time as its time in UTC. */
function spell(date: Date, format: string, language: string | undefined): string {
  const word = (type: string, style: Intl.DateTimeFormatOptions): string => {
    const parts = new Intl.DateTimeFormat(language, { ...style, timeZone: 'UTC' }).formatToParts(date);
    return parts.find((part) => part.type === type)?.value ?? '';
  };
  const numbers: Record<string, number> = {
    M: date.getUTCMonth() + 1,
    d: date.getUTCDate(),
    H: date.getUTCHours(),
    h: date.getUTCHours() % 12 || 12,
    m: date.getUTCMinutes(),
    s: date.getUTCSeconds(),
  };
  return format.replace(FIELDS, (field) => {
    const [[letter], { length }] = [field, field];
    if (letter === 'y') return String(date.getUTCFullYear()).slice(length === 2 ? -2 : 0);
    if (letter === 'E') return word('weekday', { weekday: length > 3 ? 'long' : 'short' });
    if (letter === 'a') return word('dayPeriod', { hour: 'numeric', hour12: true });
    if (letter === 'S') return String(date.getUTCMilliseconds()).padStart(3, '0').slice(0, length);
    return String(numbers[letter]).padStart(Math.min(length, 2), '0');
  });
}

export const TextClock: Component = {
  isLeaf: true,
  css: READOUT_CSS,
  optionNames: ['timeZoneOffset', 'controller'],
  args: () => ({ '@role': 'timer' }),
  styles: readoutStyles,
  uses: ['format', 'onDateChange'],
  accepts: ['fontFeature', 'dateTimeOptions'],
  mount(view) {
    let stoppedAt: number | undefined;
    let timeout: ReturnType<typeof setTimeout> | undefined;
    let reported: number | undefined;
    const tick = (): void => {
      clearTimeout(timeout);
      if (view.signal.aborted) return;
      const now = stoppedAt ?? Date.now();
      const format = text(view.get('format')) || DEFAULT_FORMAT;
      // In hours west of Greenwich.
      const zone = number(options(view.get('args')).timeZoneOffset) ?? Number.NaN;
      const minutesWest = zone >= -14 && zone <= 12 ? zone * 60 : new Date(now).getTimezoneOffset();
      const seconds = Math.floor(now / SECOND);
      setText(view.element, spell(new Date(now - minutesWest * MINUTE), format, languageOf(view.element)));
      if (seconds !== reported) view.emit('onDateChange', seconds);
      reported = seconds;
      if (stoppedAt === undefined)
        timeout = setTimeout(tick, format.includes('S') ? FAST_TICK : SECOND - (now % SECOND));
    };
    view.signal.addEventListener('abort', () => clearTimeout(timeout));
    return {
      // By then it is in its window, whose language it follows.
      update: () => queueMicrotask(tick),
      commands: {
        start() {
          stoppedAt = undefined;
          tick();
        },
        stop() {
          stoppedAt ??= Date.now();
          tick();
        },
      },
    };
  },
};
