import { clamp, color, list, number, options } from '../values.ts';

/** A colour or a `LinearGradient`, with how much of the whole it takes, from 0 to 1. */
export type Segment = [paint: unknown, share: number];

/** The stops of a CSS gradient that lays segments end to end, and `rest` after them. */
export function stopsOf(segments: Segment[], rest: string): string {
  let end = 0;
  const stops = segments.flatMap(([paint, share]) => {
    const start = end;
    const { colors, offsets } = options(paint);
    const given = list(colors).map((each, index) => ({ color: each, offset: list(offsets)[index] }));
    const own = given.length ? given : [{ color: paint, offset: 0 }];
    const all = [{ ...own[0], offset: 0 }, ...own, { ...own.at(-1), offset: 1 }];
    end += share;
    return all.map((stop) => {
      const place = start + share * clamp(number(stop.offset) ?? 0, 0, 1);
      return `${color(stop.color) ?? 'var(--ark-accent)'} ${place * 100}%`;
    });
  });
  return [...stops, `${rest} ${end * 100}% 100%`].join();
}
