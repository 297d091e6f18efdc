/**
 * Turns arguments into CSS values. Each function takes anything, and gives undefined, which means the default, for what
 * it does not understand. No string reaches a style without passing through here.
 */

const LENGTH = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(vp|fp|px|lpx|%)?$/i;
const LENGTHS_IN_CALC = /([\d.]+)(vp|fp|px|lpx|%)/g;
/** An lpx is a 720th of the screen's width, which is 360 vp on a phone. */
const PX_PER_LPX = 0.5;
/** By `LengthUnit`. */
const METRIC_UNITS = { 0: 'px', 1: 'vp', 2: 'fp', 3: '%', 4: 'lpx' };
const IMAGE_SOURCE = /^(https?:|blob:|data:image\/)/i;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

export function options(value: unknown): Record<string, unknown> {
  return isRecord(value) ? value : {};
}

export function list(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function text(value: unknown): string | undefined {
  return value === undefined || isRecord(value) || value === null ? undefined : String(value);
}

export function number(value: unknown): number | undefined {
  const parsed = typeof value === 'string' ? Number.parseFloat(value) : value;
  return Number.isFinite(parsed) ? (parsed as number) : undefined;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

/** Looks up a member of an enum. */
export function pick<T>(table: Record<string, T> | undefined, member: unknown): T | undefined {
  const key = text(member);
  return table && key !== undefined && Object.hasOwn(table, key) ? table[key] : undefined;
}

/** `percent` says what a percentage becomes. */
export function length(value: unknown, percent = (amount: number): string => `${amount}%`): string | undefined {
  if (isRecord(value)) {
    const unit = pick(METRIC_UNITS, value.unit ?? 1);
    const amount = number(value.value);
    return amount === undefined ? undefined : length(`${unit === '%' ? amount * 100 : amount}${unit}`, percent);
  }
  const written = text(value)?.trim() ?? '';
  if (/^calc\((?:[\d\s.+*/()%-]|vp|fp|l?px)+\)$/.test(written)) {
    return written.replace(LENGTHS_IN_CALC, (each) => length(each, percent) ?? '0px');
  }
  const [, amount, unit] = LENGTH.exec(written) ?? [];
  if (amount === undefined) return undefined;
  return unit === '%' ? percent(Number(amount)) : `${Number(amount) * (unit === 'lpx' ? PX_PER_LPX : 1)}px`;
}

export function color(value: unknown): string | undefined {
  if (typeof value === 'number' && Number.isFinite(value)) {
    const bits = value >>> 0;
    return color(`#${bits.toString(16).padStart(bits > 0xffffff ? 8 : 6, '0')}`);
  }
  if (typeof value !== 'string') return undefined;
  const written = value.trim();
  if (/^0x[\da-f]+$/i.test(written)) return color(Number(written));
  if (/^#([\da-f]{4}){1,2}$/i.test(written)) {
    const afterAlpha = 1 + (written.length - 1) / 4;
    return `#${written.slice(afterAlpha)}${written.slice(1, afterAlpha)}`;
  }
  return /^(#([\da-f]{3}){1,2}|[a-z]+|rgba?\([\d\s.,%]+\))$/i.test(written) ? written : undefined;
}

export function angle(value: unknown): string | undefined {
  const amount = number(value);
  return amount === undefined ? undefined : `${amount}${/(grad|rad|turn)$/.exec(String(value))?.[0] ?? 'deg'}`;
}

/** A CSS string. */
export function quoted(content: string): string {
  return `"${content.replace(/["\\\n\r\f]/g, (character) => `\\${character.charCodeAt(0).toString(16)} `)}"`;
}

/** An absolute URL, of a kind that can only be fetched. */
export function imageUrl(source: unknown): string | undefined {
  if (typeof source !== 'string' || !source.trim() || !URL.canParse(source, document.baseURI)) return undefined;
  const { href } = new URL(source, document.baseURI);
  return IMAGE_SOURCE.test(href) ? href : undefined;
}
