import { AppStorage, LocalStorage, Observed, watch } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { Safe } from '../support/safe.ts';
import { STORES } from '../support/stores.ts';

class Shape {
  sides = 4;
  describe() {
    return `${this.sides} sides`;
  }
}

class Square extends Shape {
  edge = 2;
  get perimeter() {
    return this.sides * this.edge;
  }
  set perimeter(length) {
    this.edge = length / this.sides;
  }
  override describe() {
    return `${super.describe()} of ${this.edge}`;
  }
}

@Observed
class ObservedSafe extends Safe {}

class Stack extends Array<number> {
  top() {
    return this.at(-1);
  }
}

class Histogram extends Map<string, number> {
  count(word: string) {
    this.set(word, (this.get(word) ?? 0) + 1);
  }
}

class LowerCaseSet extends Set<string> {
  override add(word: string) {
    return super.add(word.toLowerCase());
  }
}

class Deadline extends Date {
  postpone() {
    this.setUTCDate(this.getUTCDate() + 1);
  }
}

interface Chain {
  next?: Chain;
  end?: string;
}

function last(chain: Chain): [Chain, number] {
  let [link, depth] = [chain, 0];
  for (; link.next; depth++) link = link.next;
  return [link, depth];
}

describe.each(STORES)('$name', ({ open, keep }) => {
  describe.each([
    ['at the top level', keep],
    ['nested', <T>(value: T) => keep({ inner: [value] }).inner[0]],
  ])('%s', (_, place) => {
    test('an instance keeps its classes, its accessors and its calls to super', () => {
      const square = place(new Square());
      expect(square).toBeInstanceOf(Shape);
      expect(square.constructor).toBe(Square);
      square.perimeter = 20;
      expect([square.perimeter, square.describe()]).toEqual([20, '4 sides of 5']);
      expect(Object.keys(square)).toEqual(['sides', 'edge']);
    });

    test('an accessor of an object literal stays an accessor', () => {
      const rod = place({
        metres: 1,
        get millimetres() {
          return this.metres * 1000;
        },
        set millimetres(length) {
          this.metres = length / 1000;
        },
      });
      rod.metres = 2;
      expect(rod.millimetres).toBe(2000);
      rod.millimetres = 500;
      expect(rod.metres).toBe(0.5);
    });

    test.each([Safe, ObservedSafe])('the methods and accessors of $name reach its #private fields', (Type) => {
      const safe = place(new Type());
      safe.coins = 10;
      expect(safe.deposit(5)).toBe(safe);
      expect([safe.coins, safe.opened]).toEqual([15, 1]);
    });

    test('a subclass of Array keeps its methods, as do its slices', () => {
      const stack = place(new Stack());
      stack.push(1, 2, 3);
      expect(stack.slice(2)).toBeInstanceOf(Stack);
      expect(stack.top()).toBe(3);
    });

    test('subclasses of Map, Set and Date keep their own methods and overrides', () => {
      const [words, tags, due] = [place(new Histogram()), place(new LowerCaseSet()), place(new Deadline(0))];
      words.count('the');
      words.count('the');
      tags.add('LOUD');
      due.postpone();
      expect([words.get('the'), [...tags], due.getUTCDate()]).toEqual([2, ['loud'], 2]);
    });

    test('a frozen object can be read at any depth', () => {
      const frozen = place(Object.freeze({ size: 1, parts: Object.freeze([{ id: 1 }]) }));
      expect([frozen.parts[0].id, { ...frozen }]).toEqual([1, { size: 1, parts: [{ id: 1 }] }]);
      expect(frozen.parts[0]).toBe(frozen.parts[0]);
    });

    test('JSON.stringify, spread and reflection show the data and nothing else', () => {
      const make = () => ({ z: 1, 2: 'two', a: [1, { b: null }], at: new Date(0), none: undefined, box: new Square() });
      const stored = place(make());
      expect(JSON.stringify(stored)).toBe(JSON.stringify(make()));
      expect({ ...stored, at: stored.at.getTime() }).toEqual({ ...make(), at: 0 });
      expect(Reflect.ownKeys(stored)).toEqual(Reflect.ownKeys(make()));
      expect(['none' in stored, 'other' in stored]).toEqual([true, false]);
    });

    test('fields can be defined, deleted and keyed by a symbol', () => {
      const mark = Symbol('mark');
      const box = place<Record<string | symbol, unknown>>({ old: 1 });
      Object.defineProperty(box, 'lid', { value: { open: true }, enumerable: true });
      box[mark] = 3;
      delete box.old;
      expect({ ...box }).toStrictEqual({ lid: { open: true }, [mark]: 3 });
    });

    test('fields named __proto__ and constructor are data', () => {
      const text = '{"__proto__":{"admin":true},"constructor":"Ada","hasOwnProperty":1}';
      const parsed = place(JSON.parse(text));
      expect(JSON.stringify(parsed)).toBe(text);
      expect(Object.getPrototypeOf(parsed)).toBe(Object.prototype);
      expect([parsed.admin, parsed.constructor, Reflect.get({}, 'admin')]).toEqual([undefined, 'Ada', undefined]);
    });

    test('an object with no prototype stays without one', () => {
      const table = place(Object.create(null));
      Reflect.set(table, '__proto__', { admin: true });
      expect([Object.getPrototypeOf(table), Object.keys(table), table.admin]).toEqual([null, ['__proto__'], undefined]);
    });

    test('text that begins with § is text wherever it stands', () => {
      const make = () => ({ '§1': '§2', list: ['§', '§§'], map: new Map([['§3', '§u']]), set: new Set(['§4']) });
      const law = place(make());
      expect(law).toEqual(make());
      law.list.push('§5');
      expect([law.list, law.map.get('§3'), law.set.has('§4')]).toEqual([['§', '§§', '§5'], '§u', true]);
    });

    test('binary values, big integers and functions work inside an object', async () => {
      const file = place({
        bytes: Uint8Array.of(1, 2),
        raw: new ArrayBuffer(4),
        blob: new Blob(['hi']),
        size: 9n,
        abs: Math.abs,
      });
      expect([...file.bytes.subarray(1), new DataView(file.raw).byteLength, file.size]).toEqual([2, 4, 9n]);
      expect([await file.blob.text(), file.abs(-3)]).toEqual(['hi', 3]);
    });

    test('shared references and cycles keep their identity', () => {
      const leaf = { green: true };
      const tree: Record<string, unknown> = { left: leaf, right: leaf };
      tree.root = tree;
      const stored = place(tree);
      expect(stored.left).toBe(stored.right);
      expect((stored.root as typeof tree).root).toBe(stored.root);
    });
  });

  test('an Array subclass can override push', () => {
    class Capped extends Array<number> {
      override push(item: number) {
        return super.push(Math.min(item, 9));
      }
    }
    const list = keep(new Capped());
    list.push(20);
    expect([...list]).toEqual([9]);
  });

  test('a frozen member is found in a Set and as a Map key', () => {
    const red = Object.freeze({ name: 'red' });
    const { set, map } = keep({ set: new Set([red]), map: new Map([[red, 1]]) });
    expect([set.has(red), map.get(red)]).toEqual([true, 1]);
  });

  test('a prop copies a field named __proto__ as data', () => {
    const text = '{"__proto__":{"admin":true},"constructor":"Ada"}';
    const copy = open().setAndProp('parsed', JSON.parse(text)).get();
    expect([JSON.stringify(copy), copy.admin]).toEqual([text, undefined]);
  });

  test('a setter notifies a prop of the field that it assigns', () => {
    const store = open();
    const prop = store.setAndProp('square', new Square());
    store.link<Square>('square').get().perimeter = 12;
    expect(prop.get().edge).toBe(3);
  });

  test('a method that uses a #private field still notifies of the public ones', async () => {
    const safe = keep(new Safe());
    const onChange = vi.fn();
    watch(() => safe.opened, onChange);
    safe.deposit(1);
    await endOfTask();
    expect(onChange.mock.calls).toEqual([[1, 0]]);
  });

  test('5,000 levels of nesting can be stored, copied, changed and deleted', async () => {
    let chain: Chain = { end: 'first' };
    for (let depth = 0; depth < 5000; depth++) chain = { next: chain };
    const store = open();
    const prop = store.setAndProp('chain', chain);
    const [end, depth] = last(store.get('chain') as Chain);
    end.end = 'second';
    await endOfTask();
    expect([depth, last(store.get('chain') as Chain)[0]]).toEqual([5000, { end: 'second' }]);
    expect(last(prop.get())).toEqual([{ end: 'first' }, 5000]);
    prop.aboutToBeDeleted();
    expect(store.delete('chain')).toBe(true);
  });
});

describe('LocalStorage', () => {
  const keep = <T>(value: T): T => new LocalStorage().setAndRef('subject', value).get();

  test('a frozen object or array refuses writes', () => {
    const [box, list] = [keep(Object.freeze({ size: 1 })), keep(Object.freeze([1]) as number[])];
    expect(() => Object.assign(box, { size: 2 })).toThrow(TypeError);
    expect(() => list.push(2)).toThrow(TypeError);
    expect([Object.isFrozen(box), box, list]).toEqual([true, { size: 1 }, [1]]);
  });

  test('an object can be frozen after it is stored', () => {
    const box = Object.freeze(keep({ size: 1, lid: { open: false } }));
    expect(Reflect.set(box, 'size', 2)).toBe(false);
    expect(box).toEqual({ size: 1, lid: { open: false } });
  });

  test('a sealed object takes new values but no new fields', () => {
    const box = keep(Object.seal({ size: 1 }));
    const results = [Reflect.set(box, 'size', 2), Reflect.set(box, 'lid', 1), Reflect.deleteProperty(box, 'size')];
    expect([results, box]).toEqual([[true, false, false], { size: 2 }]);
  });
});

test('a watcher sees a nested write to AppStorage by a method of a class with #private fields', async () => {
  class Cart {
    #step = 1;
    lines: number[] = [];
    add() {
      this.lines.push(this.#step);
    }
  }
  const cart = AppStorage.setAndRef('cart', new Cart()).get();
  const onChange = vi.fn();
  watch(() => cart.lines.length, onChange);
  cart.add();
  await endOfTask();
  expect(onChange.mock.calls).toEqual([[1, 0]]);
});
