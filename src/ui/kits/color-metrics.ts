import { badArgument } from '../../core/base/errors.ts';
import { currentAbility, type Pages } from '../pages.ts';
import { isResource } from '../resources/resource.ts';
import { TwoWay } from '../tree/call.ts';

const FULL = 255;
const HEX = /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;
const RGBA = /^rgba?\(\s*(\d+)\s*,\s*(\d+)\s*,\s*(\d+)\s*(?:,\s*([\d.]+)\s*)?\)$/i;

const channel = (value: number): number => Math.round(Math.min(Math.max(value || 0, 0), FULL));

function ignoreWrite(): void {}

/**
 * A colour whose channels can be read. A component is given the `value` of a `TwoWay` in its place, so this is a colour
 * to every attribute, and the pages that have none need no code for it.
 */
export class ColorMetrics extends TwoWay {
  readonly red: number;
  readonly green: number;
  readonly blue: number;
  /** From 0 to 255, like the others. */
  readonly alpha: number;

  private constructor(...argb: [alpha: number, red: number, green: number, blue: number]) {
    const channels = argb.map(channel);
    super(`#${channels.map((each) => each.toString(16).padStart(2, '0')).join('')}`, ignoreWrite);
    [this.alpha, this.red, this.green, this.blue] = channels;
  }

  /** `0xRRGGBB` or `0xAARRGGBB` */
  static numeric(value: number): ColorMetrics {
    return new ColorMetrics(value >>> 24 || FULL, (value >>> 16) & FULL, (value >>> 8) & FULL, value & FULL);
  }

  /** `alpha` is from 0 to 1. */
  static rgba(red: number, green: number, blue: number, alpha = 1): ColorMetrics {
    return new ColorMetrics(alpha * FULL, red, green, blue);
  }

  static resourceColor(color: unknown): ColorMetrics {
    const value = isResource(color)
      ? (currentAbility().window.content as Pages).scene.resources?.resolve(color)
      : color;
    if (typeof value === 'number') return ColorMetrics.numeric(value);
    const [, red, green, blue, alpha = '1'] = RGBA.exec(String(value)) ?? [];
    if (red) return ColorMetrics.rgba(Number(red), Number(green), Number(blue), Number(alpha));
    const [, digits] = HEX.exec(String(value)) ?? [];
    if (!digits) {
      throw badArgument('The argument of resourceColor', "a colour such as '#0A59F7', or a colour's resource", color);
    }
    const argb = Number.parseInt((digits.length > 4 ? digits : digits.replace(/./g, '$&$&')).padStart(8, 'f'), 16);
    return new ColorMetrics(argb >>> 24, (argb >>> 16) & FULL, (argb >>> 8) & FULL, argb & FULL);
  }

  get color(): string {
    return `rgba(${this.red}, ${this.green}, ${this.blue}, ${this.alpha / FULL})`;
  }

  /** The colour that results from laying `overlay` over this one. */
  blendColor(overlay: ColorMetrics): ColorMetrics {
    if (!(overlay instanceof ColorMetrics)) throw badArgument('The argument of blendColor', 'a ColorMetrics', overlay);
    const below = this.alpha * (1 - overlay.alpha / FULL);
    const alpha = overlay.alpha + below;
    const mix = (own: number, over: number): number => (own * below + over * overlay.alpha) / alpha;
    const { red, green, blue } = overlay;
    return new ColorMetrics(alpha, mix(this.red, red), mix(this.green, green), mix(this.blue, blue));
  }
}
