import { Control } from '../forms/control.ts';
import { TimePickerFormat } from './enums.ts';

export class TimePicker extends Control {
  /** Only what its wheels show counts, so `selected: new Date()` changes no more often than they would. */
  protected override shownPartOf(date: Date): unknown {
    const hasSeconds = Object(this.attributes?.args[0]).format === TimePickerFormat.HOUR_MINUTE_SECOND;
    return [date.getHours(), date.getMinutes(), hasSeconds && date.getSeconds()];
  }
}
