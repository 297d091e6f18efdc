import { AppStorage, LocalStorage, Observed, watch } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';

class Money {
  #cents = 5;
  get cents() {
    return this.#cents;
  }
  equals(other: Money) {
    return this.#cents === other.#cents;
  }
}

describe.each([
  ['AppStorage', () => AppStorage],
  ['LocalStorage', () => new LocalStorage()],
] as const)('%s', (_, open) => {
  const keep = <T>(value: T): T => open().setAndRef('subject', value).get();

  test('a stored Date is tagged as a Date, so that libraries and toEqual know it', () => {
    expect(Object.prototype.toString.call(keep(new Date(5)))).toBe('[object Date]');
  });

  test('a copy made by new Date keeps the milliseconds', () => {
    expect(new Date(keep(new Date(1234))).getTime()).toBe(1234);
  });

  test('a stored array has undefined where a plain one would have holes', () => {
    const list = keep([1, 2]);
    delete list[0];
    list[3] = 4;
    expect(Object.entries(list)).toEqual(Object.entries([undefined, 2, undefined, 4]));
  });

  test('a method can read a #private field of another stored instance', () => {
    const fee = keep(new Money());
    expect(fee.equals(fee)).toBe(true);
  });

  test('a subclass of an @Observed class can have #private fields of its own', () => {
    @Observed
    class Base {
      #a = 1;
      a() {
        return this.#a;
      }
    }
    class Child extends Base {
      #b = 2;
      b() {
        return this.#b;
      }
    }
    const child = keep(new Child());
    expect([child.b(), child.a()]).toEqual([2, 1]);
  });
});

describe('AppStorage', () => {
  const keep = <T>(value: T): T => AppStorage.setAndRef('subject', value).get();

  test('a watcher follows a nested field read by a getter of a class with #private fields', async () => {
    class Cart {
      #rate = 2;
      line = { price: 1 };
      get total() {
        return this.line.price * this.#rate;
      }
    }
    const cart = keep(new Cart());
    const onChange = vi.fn();
    watch(() => cart.total, onChange);
    cart.line.price = 5;
    await endOfTask();
    expect(onChange.mock.calls).toEqual([[10, 2]]);
  });

  test('a frozen instance keeps its #private fields', () => {
    expect(keep(Object.freeze(new Money())).cents).toBe(5);
  });

  test('a frozen or sealed object is stored as a copy that can change, and is itself left alone', () => {
    const defaults = Object.freeze({ size: 1, lid: Object.seal({}) });
    const stored = keep({ defaults }).defaults;
    Object.assign(stored, { size: 2 });
    Object.assign(stored.lid, { open: true });
    expect(stored).toEqual({ size: 2, lid: { open: true } });
    expect(defaults).toEqual({ size: 1, lid: {} });
  });

  test('freezing a shared object is refused, since another context may change it', () => {
    expect(() => Object.freeze(keep({ size: 1 }))).toThrow(/cannot be frozen.*Freeze a copy/);
  });

  test('a watcher follows a Date that it only copies', async () => {
    const event = keep({ at: new Date(1) });
    const onChange = vi.fn();
    watch(() => new Date(event.at).getTime(), onChange);
    event.at.setTime(2);
    await endOfTask();
    expect(onChange.mock.calls).toEqual([[2, 1]]);
  });
});
