/** How a primitive is written in an export, and the checks of what JSON.parse gives back. */

import { demand } from './refusals.ts';

/** A line of the file, or an object inside one. */
export type Json = Record<string, unknown>;

const SPECIAL_NUMBERS: readonly unknown[] = ['NaN', 'Infinity', '-Infinity', '-0'];

/** The values that JSON lacks are written as objects, which no other primitive is. */
export function primitiveToJson(value: unknown): unknown {
  if (value === undefined) return { undefined: true };
  if (typeof value === 'bigint') return { bigint: `${value}` };
  if (Object.is(value, -0)) return { number: '-0' };
  return typeof value === 'number' && !Number.isFinite(value) ? { number: `${value}` } : value;
}

export function primitiveFromJson(json: unknown): unknown {
  demand(json !== undefined, 'a value is missing');
  if (typeof json !== 'object' || json === null) return json;
  const { undefined: isUndefined, number, bigint } = json as Json;
  if (isUndefined === true) return undefined;
  if (SPECIAL_NUMBERS.includes(number)) return Number(number);
  demand(typeof bigint === 'string' && /^-?\d+$/.test(bigint), 'a value is of no known type');
  return BigInt(bigint);
}

export function asObject(json: unknown, what: string): Json {
  demand(typeof json === 'object' && json !== null && !Array.isArray(json), `${what} is not an object`);
  return json as Json;
}

export function asList(json: unknown, what: string): unknown[] {
  demand(Array.isArray(json), `${what} is not a list`);
  return json;
}

export function asString(json: unknown, what: string): string {
  demand(typeof json === 'string', `${what} is not a string`);
  return json;
}

export function asInteger(json: unknown, what: string): number {
  demand(Number.isSafeInteger(json), `${what} is not an integer`);
  return json as number;
}
