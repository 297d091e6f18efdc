import { AppStorage, Observed, registerClass } from 'arkstage';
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
