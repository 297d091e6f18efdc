import { Observer } from '../../core/signals/signal.ts';
import type { Attributes } from '../protocol.ts';
import { BuiltIn } from '../tree/built-in.ts';
import type { Call } from '../tree/call.ts';
import { isSameData, type Translation } from '../tree/translation.ts';
import { WatchedCall } from './watched-call.ts';

/** The values that the user can change, by component. Each is an option of the call (`args`), or an attribute. */
const VALUES: Record<string, Record<string, string>> = {
  TextInput: { text: 'args' },
  TextArea: { text: 'args' },
  Search: { value: 'args' },
  Toggle: { isOn: 'args' },
  Slider: { value: 'args' },
  DatePicker: { selected: 'args' },
  Checkbox: { select: 'select' },
  Radio: { checked: 'checked' },
  Select: { selected: 'selected', value: 'value' },
};

/**
 * The unit of a component whose value the user can change. What the user has chosen stands until the app sets the
 * value, and a rerun alone does not do that. The app sets it when:
 * - it gives another value than the last time;
 * - the value is bound both ways, and the user has changed it;
 * - a handler of the component writes the state that the value is read from, though it ends up as it was.
 */
export class Control extends BuiltIn {
  /** The attribute that holds each value. */
  protected readonly values = VALUES[this.type];
  readonly #observers = new Map(Object.values(this.values).map((name) => [name, new Observer(() => {}, 'traced')]));
  /** The attributes whose state a handler has written before the running evaluation. */
  #rewritten: string[] = [];
  /** The values that the user has changed since the last evaluation. */
  readonly #touched = new Set<string>();
  readonly #setCounts: Attributes = {};
  /** From an event until the end of the next pass. */
  #isReacting = false;

  override handle(event: string, args: unknown[]): void {
    this.#isReacting = true;
    this.scene.scheduler.afterPass(() => {
      this.#isReacting = false;
    });
    if (event.startsWith('$')) this.#touched.add(event.slice(1));
    super.handle(event, args);
  }

  override draw(translation: Translation): this {
    const before = this.attributes;
    const set = Object.keys(this.values).filter((name) => before && this.#isSet(name, before, translation));
    this.#touched.clear();
    this.setValues(set, translation.data);
    return super.draw(translation);
  }

  override destroy(): void {
    for (const observer of this.#observers.values()) observer.stop();
    super.destroy();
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

  protected override newCall(): Call {
    const observers = this.#isReacting ? [...this.#observers] : [];
    this.#rewritten = observers.filter(([, observer]) => observer.isStale()).map(([attribute]) => attribute);
    return new WatchedCall(this.self, this.#observers);
  }

  #isSet(name: string, before: Attributes, { data, handlers }: Translation): boolean {
    const attribute = this.values[name];
    if (!isSameData(dayOrValue(this.valueIn(before, name)), dayOrValue(this.valueIn(data, name)))) return true;
    if (handlers.has(`$${name}`)) return this.#touched.has(name);
    // If another option has changed, the write was for that one.
    return this.#rewritten.includes(attribute) && isSameData(before[attribute], data[attribute]);
  }
}

/** `selected: new Date()` is a constant to whoever writes it, though each evaluation gives another time. */
function dayOrValue(value: unknown): unknown {
  return value instanceof Date ? value.toDateString() : value;
}
