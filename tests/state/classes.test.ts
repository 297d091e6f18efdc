import { AppStorage, AppStorageV2, LocalStorage, Observed, ObservedV2, registerClass, Trace } from 'arkstage';
import { describe, expect, test } from 'vitest';
import { catchWarnings } from '../support/warnings.ts';

describe('registerClass', () => {
  test('leaves the class and its instances as they are', () => {
    class Coin {
      cents = 50;
      euros() {
        return this.cents / 100;
      }
    }
    registerClass(Coin, 'money.Coin');
    const coin = AppStorage.setAndRef('coin', new Coin()).get();
    expect([Coin.name, coin.constructor, coin.euros(), JSON.stringify(coin)]).toEqual([
      'Coin',
      Coin,
      0.5,
      '{"cents":50}',
    ]);
  });

  test('warns once, by name, when two classes of one name have different fields', () => {
    const warnings = catchWarnings();
    class River {
      length = 1;
    }
    class Lender {
      rate = 2;
    }
    registerClass(River, 'Bank');
    registerClass(Lender, 'Bank');
    AppStorage.setOrCreate('banks', [new River(), new Lender(), new Lender(), new River()]);
    expect(warnings.mock.calls).toEqual([[expect.stringContaining('Bank')]]);
  });

  test('is silent about two classes of one name with the same fields, and about a repeated call', () => {
    const warnings = catchWarnings();
    const define = () =>
      class {
        value = 1;
      };
    const [First, Second] = [define(), define()];
    for (const type of [First, First, Second]) registerClass(type, 'Stamp');
    AppStorage.setOrCreate('stamps', [new First(), new Second()]);
    expect(warnings).not.toHaveBeenCalled();
  });
});

describe('@Observed', () => {
  test('keeps the name, the statics and the constructor arguments of its class', () => {
    @Observed
    class Note {
      static currency = 'EUR';
      constructor(readonly value: number) {}
    }
    const note = new Note(20);
    expect([Note.name, Note.currency, note.value]).toEqual(['Note', 'EUR', 20]);
    expect(note).toBeInstanceOf(Note);
    expect(note.constructor).toBe(Note);
  });

  test('warns when another class of the same name has different fields', () => {
    const warnings = catchWarnings();
    {
      @Observed
      class Bat {
        wings = 2;
      }
      AppStorage.setOrCreate('animal', new Bat());
    }
    {
      @Observed
      class Bat {
        wood = 'willow';
      }
      AppStorage.setOrCreate('gear', new Bat());
    }
    expect(warnings.mock.calls).toEqual([[expect.stringContaining('Bat')]]);
  });
});

describe('a class of the platform', () => {
  class Link extends URL {}

  test.each([URL, Link, EventTarget, Headers, Promise, WeakMap, Intl.Collator, WebAssembly.Memory])(
    'such as $name cannot be registered',
    (type) => {
      const message = expect.stringMatching(`${type.name} cannot be registered.*plain data`);
      expect(() => registerClass(type, 'Name')).toThrow(expect.objectContaining({ code: 401, message }));
    },
  );

  test('is still refused at the write afterwards', () => {
    expect(() => registerClass(URL, 'URL')).toThrow();
    expect(() => AppStorage.setOrCreate('page', { at: new URL('a:b') })).toThrow('"page"].at is of type URL');
  });

  test('is refused at the write when a decorator or connect has named a subclass', () => {
    @Observed
    class Bell extends AbortController {}
    @ObservedV2
    class Horn extends AbortController {
      @Trace volume = 1;
    }
    const refusal = expect.objectContaining({ code: 140115 });
    expect(() => AppStorage.setOrCreate('bell', new Bell())).toThrow(refusal);
    expect(() => AppStorageV2.connect(Horn, () => new Horn())).toThrow(refusal);
    expect(() => AppStorageV2.connect(Link, () => new Link('a:b'))).toThrow(refusal);
    expect([AppStorage.keys().next().done, AppStorageV2.keys()]).toEqual([true, []]);
  });

  test('can have an @Observed subclass, which works in a LocalStorage', () => {
    @Observed
    class Bookmark extends URL {
      visits = 0;
    }
    const store = new LocalStorage({ mark: new Bookmark('https://example.com/a') });
    const [mark, prop] = [store.get('mark'), store.prop('mark')];
    mark.visits++;
    expect([mark.pathname, prop.get().visits]).toEqual(['/a', 1]);
  });

  test.each([Map, Set, Array, Date, Error, DOMException, Blob, Uint8Array, EventTarget])(
    'can have a registered subclass if it crosses, as $name does',
    (Base) => expect(() => registerClass(class extends Base {}, `My${Base.name}`)).not.toThrow(),
  );

  test("is not confused with a class of the app's that has a tag", () => {
    class Money {
      cents = 5;
      get [Symbol.toStringTag]() {
        return 'URL';
      }
    }
    registerClass(Money, 'Money');
    expect(AppStorage.setAndRef('fee', new Money()).get().cents).toBe(5);
  });
});

describe('an instance of a class with no name', () => {
  test('is warned of once, since it will arrive without its methods', () => {
    const warnings = catchWarnings();
    class Ticket {
      punch() {}
    }
    AppStorage.setOrCreate('tickets', [new Ticket(), new Ticket()]);
    AppStorage.get('tickets').push(new Ticket());
    expect(warnings.mock.calls).toEqual([[expect.stringMatching(/Ticket.*without its methods.*registerClass/)]]);
  });

  test.each([Array, Map, Error, Observed(class Named {})])('is warned of when it extends $name', (Base) => {
    const warnings = catchWarnings();
    class Special extends Base {
      get extra() {
        return 1;
      }
    }
    AppStorage.setOrCreate('key', { value: new Special() });
    expect(warnings.mock.calls).toEqual([[expect.stringContaining('Special')]]);
  });

  test('is not warned of if it has no methods, stays in its context, or is named by connect', () => {
    const warnings = catchWarnings();
    class Data {
      n = 1;
    }
    class Local {
      act() {}
    }
    class Connected extends Local {}
    const builtIn = [new Map(), new Date(), new TypeError(), new DOMException(), new Blob([]), /a/, () => {}];
    AppStorage.setOrCreate('key', [new Data(), { act() {} }, Object.create(null), ...builtIn]);
    new LocalStorage({ local: new Local() }).prop('local');
    AppStorageV2.connect(Connected, () => new Connected());
    expect(warnings).not.toHaveBeenCalled();
  });
});
