import { Observer, untracked } from '../../core/signals/signal.ts';
import { componentAbove, hasStaleInput, isWithin, recycled } from '../lifecycle/activity.ts';
import type { Attributes } from '../protocol.ts';
import { BuiltIn } from '../tree/built-in.ts';
import { Call, type Describe } from '../tree/call.ts';
import { isSameData, type Translation } from '../tree/translation.ts';
import type { View } from '../tree/view.ts';
import { WatchedCall } from './watched-call.ts';

/** The values that the user can change, by component. Each is an option of the call (`args`), or an attribute. */
const VALUES: Record<string, Record<string, string>> = {
  TextInput: { text: 'args' },
  TextArea: { text: 'args' },
  Search: { value: 'args' },
  Toggle: { isOn: 'args' },
  Slider: { value: 'args' },
  DatePicker: { selected: 'args' },
  CalendarPicker: { selected: 'args' },
  TimePicker: { selected: 'args' },
  TextPicker: { selected: 'args', value: 'args', selectedIndex: 'selectedIndex' },
  SideBarContainer: { showSideBar: 'showSideBar', sideBarWidth: 'sideBarWidth' },
  Checkbox: { select: 'select' },
  CheckboxGroup: { selectAll: 'selectAll' },
  Rating: { rating: 'args' },
  Radio: { checked: 'checked' },
  Select: { selected: 'selected', value: 'value' },
};

/** The events that tell of a choice, beside those of a binding. */
const CHOICES = ['onChange', 'onSelect', 'onDateChange'];

/**
 * The unit of a component whose value the user can change. What the user has chosen stands until the app sets the
 * value, and a rerun alone does not do that. The app sets it when:
 * - it gives another value than the last time, or than a handler has stored since;
 * - the value is bound both ways, and the user has changed it;
 * - a handler of the component writes the state that the value is read from, though it ends up as it was;
 * - the component is reused, since what the user left in it belongs to another item.
 */
export class Control extends BuiltIn {
  /** The attribute that holds each value. */
  protected readonly values = VALUES[this.type];
  readonly #observers = new Map(Object.values(this.values).map((name) => [name, new Observer(() => {}, 'traced')]));
  /** The attributes whose state a handler has written before the running evaluation. */
  #rewritten: string[] = [];
  /** The values that the user has changed since the last evaluation. */
  readonly #touched = new Map<string, unknown>();
  /** Those of them that a handler has stored in a place which nothing observes, so that no rerun has followed. */
  readonly #stored = new Set<string>();
  readonly #describe: Describe;
  readonly #setCounts: Attributes = {};
  /** From an event until the end of the next pass. */
  #isReacting = false;
  #isToReset = false;

  constructor(parent: View, type: string, self: unknown, describe: Describe) {
    super(parent, type, self, describe);
    this.#describe = describe;
  }

  override handle(event: string, args: unknown[]): void {
    if ((event.startsWith('$') || CHOICES.includes(event)) && hasStaleInput(this)) {
      this.reset();
      return;
    }
    this.#isReacting = true;
    this.scene.scheduler.afterPass(() => {
      this.#isReacting = false;
      this.#findStored();
    });
    if (event.startsWith('$')) this.#touched.set(event.slice(1), args[0]);
    super.handle(event, args);
  }

  override draw(translation: Translation): this {
    const before = this.attributes;
    const set = Object.keys(this.values).filter((name) => before && this.#isSet(name, before, translation));
    this.#touched.clear();
    this.#stored.clear();
    this.#isToReset = false;
    this.setValues(set, translation.data);
    return super.draw(translation);
  }

  override presenceChanged(): void {
    super.presenceChanged();
    if (isWithin(componentAbove(this), (each) => recycled.has(each))) this.reset();
  }

  override destroy(): void {
    for (const observer of this.#observers.values()) observer.stop();
    super.destroy();
  }

  /** Has the next drawing set each value that the call gives. */
  protected reset(): void {
    this.#isToReset = true;
    this.invalidate();
  }

  /** Runs before each drawing. The page learns that a value such as `isOn` is set from a count, under `$isOn`. */
  protected setValues(names: string[], data: Attributes): void {
    for (const name of names) this.#setCounts[`$${name}`] = [Number(this.#setCounts[`$${name}`]?.[0] ?? 0) + 1];
    Object.assign(data, this.#setCounts);
  }

  protected valueIn(data: Attributes, name: string): unknown {
    const [first] = data[this.values[name]] ?? [];
    return this.values[name] === 'args' ? Object(first)[name] : first;
  }

  /** `selected: new Date()` is a constant to whoever writes it, though each evaluation gives another time. */
  protected shownPartOf(date: Date): unknown {
    return date.toDateString();
  }

  protected override newCall(): Call {
    const observers = this.#isReacting ? [...this.#observers] : [];
    this.#rewritten = observers.filter(([, observer]) => observer.isStale()).map(([attribute]) => attribute);
    return new WatchedCall(this.self, this.#observers);
  }

  /** Evaluates the call without drawing it. Otherwise a form whose model is replaced by a blank one would stay filled. */
  #findStored(): void {
    const drawn = this.attributes ?? {};
    if (this.isDestroyed || !CHOICES.some((event) => this.handlers.has(event))) return;
    for (const name of this.#touched.keys()) {
      const last = this.valueIn(drawn, name);
      if (last === undefined || this.#stored.has(name) || this.handlers.has(`$${name}`)) continue;
      const call = new Call(this.self);
      this.guard(() => untracked(() => this.#describe(call)), this.type);
      const now = this.valueIn(call.attributes, name);
      if (this.#isSameValue(now, this.#touched.get(name)) && !this.#isSameValue(now, last)) this.#stored.add(name);
    }
  }

  #isSet(name: string, before: Attributes, { data, handlers }: Translation): boolean {
    const attribute = this.values[name];
    if (!this.#isSameValue(this.valueIn(before, name), this.valueIn(data, name))) return true;
    if (this.#isToReset || this.#stored.has(name)) return this.valueIn(data, name) !== undefined;
    if (handlers.has(`$${name}`)) return this.#touched.has(name);
    // If another option has changed, the write was for that one.
    return this.#rewritten.includes(attribute) && isSameData(before[attribute], data[attribute]);
  }

  #isSameValue(...values: [unknown, unknown]): boolean {
    const [a, b] = values.map((value) => (value instanceof Date ? this.shownPartOf(value) : value));
    return isSameData(a, b);
  }
}
