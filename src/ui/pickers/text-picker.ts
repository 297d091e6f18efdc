import { Control } from '../forms/control.ts';
import type { Attributes } from '../protocol.ts';
import type { Translation } from '../tree/translation.ts';
import { withFlatCascade } from './cascade.ts';

export class TextPicker extends Control {
  override translate(attributes: Attributes, builderPlaces?: string[]): Translation {
    const args = this.guard(() => attributes.args.map(withFlatCascade), this.type) as unknown[] | undefined;
    return super.translate({ ...attributes, args: args ?? [] }, builderPlaces);
  }
}
