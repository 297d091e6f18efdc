/** Dates and times, as the lists of numbers that wheels show, from the largest unit to the smallest. */

import { clamp } from '../values.ts';

export function validDate(value: unknown): Date | undefined {
  return value instanceof Date && !Number.isNaN(value.getTime()) ? value : undefined;
}

/** The language of the element's window, which it knows only once the frame has been drawn. */
export function languageOf(element: Element): string | undefined {
  try {
    return Intl.getCanonicalLocales(element.closest('[lang]')?.getAttribute('lang') || undefined)[0];
  } catch {
    return undefined;
  }
}

/** The first and the last value that may be chosen. */
export interface Bounds {
  first: number[];
  last: number[];
  /** The least and the most that a part can be anywhere, given the parts before it. */
  extent(place: number, parts: number[]): [least: number, most: number];
}

/** What a part can be within the bounds, given the parts before it. */
export function limitsOf({ first, last, extent }: Bounds, place: number, parts: number[]): [number, number] {
  const [least, most] = extent(place, parts);
  const isAt = (end: number[]): boolean => parts.slice(0, place).every((part, index) => part === end[index]);
  return [isAt(first) ? first[place] : least, isAt(last) ? last[place] : most];
}

export function choicesOf(bounds: Bounds, place: number, parts: number[]): number[] {
  const [least, most] = limitsOf(bounds, place, parts);
  return Array.from({ length: most - least + 1 }, (_, index) => least + index);
}

/** Cuts each part to its limits, as the 31st becomes the 30th when the month is turned to April. */
export function fitted(bounds: Bounds, parts: number[]): number[] {
  const result: number[] = [];
  for (const [place, part] of parts.entries()) result.push(clamp(part, ...limitsOf(bounds, place, result)));
  return result;
}

export function isBefore(a: number[], b: number[]): boolean {
  const place = a.findIndex((part, index) => part !== b[index]);
  return place >= 0 && a[place] < b[place];
}

/** The nearest value within the bounds. */
export function bounded({ first, last }: Bounds, parts: number[]): number[] {
  if (isBefore(parts, first)) return first;
  return isBefore(last, parts) ? last : parts;
}
