import { AppStorage, LocalStorage, Observed, watch } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';

@Observed
class Oven {
  heat = 180;
}

describe.each([
  ['AppStorage', () => AppStorage],
  ['LocalStorage', () => new LocalStorage()],
] as const)('a prop of %s', (_, open) => {
  test('keeps its own value until the key really changes', () => {
    const store = open();
    const prop = store.setAndProp('servings', 2);
    prop.set(12);
    store.set('servings', 2);
    store.setOrCreate('servings', 2);
    expect(prop.get()).toBe(12);
    store.set('servings', 3);
    expect(prop.get()).toBe(3);
  });

  test('loses its own value when the key changes and changes back', () => {
    const store = open();
    const prop = store.setAndProp('servings', 2);
    prop.set(12);
    store.set('servings', 3);
    store.set('servings', 2);
    expect(prop.get()).toBe(2);
  });

  test.each([
    ['NaN over NaN', Number.NaN, Number.NaN],
    ['-0 over 0', 0, -0],
  ])('takes %s for no change', (_, before, after) => {
    const store = open();
    const prop = store.setAndProp('servings', before);
    prop.set(12);
    store.set('servings', after);
    expect(prop.get()).toBe(12);
  });

  test('holds a copy that can be changed at any depth without touching the store', () => {
    const recipe = () => ({
      steps: [{ minutes: 5 }],
      stock: new Map([['rice', { grams: 300 }]]),
      tools: new Set([{ name: 'wok' }]),
    });
    const store = open();
    const prop = store.setAndProp('recipe', recipe());
    const copy = prop.get();
    expect(copy).toEqual(recipe());

    copy.steps[0].minutes = 6;
    copy.steps.push({ minutes: 1 });
    for (const item of copy.stock.values()) item.grams = 0;
    for (const tool of copy.tools) tool.name = 'pan';

    expect(prop.get()).toBe(copy);
    expect(copy.steps).toEqual([{ minutes: 6 }, { minutes: 1 }]);
    expect(store.get('recipe')).toEqual(recipe());
    expect(store.prop('recipe').get()).toEqual(recipe());
  });

  test('holds a Date of its own', () => {
    const store = open();
    const { cooked } = store.setAndProp('meal', { cooked: new Date(1234) }).get();
    cooked.setTime(cooked.getTime() + 1);
    expect([cooked.getTime(), store.get<{ cooked: Date }>('meal')?.cooked.getTime()]).toEqual([1235, 1234]);
  });

  test('drops the changes to its copy when the stored object changes', () => {
    const store = open();
    const stored = store.setAndRef('recipe', { title: 'Dal', salt: 1 }).get();
    const prop = store.prop<typeof stored>('recipe');
    prop.get().salt = 5;
    stored.title = 'Tarka dal';
    expect(prop.get()).toEqual({ title: 'Tarka dal', salt: 1 });
  });

  test('shows the value as it was at the notification, however late it is read', () => {
    const store = open();
    const stored = store.setAndRef('recipe', { title: 'Dal', spices: { cumin: 1 } }).get();
    const prop = store.prop('recipe');
    stored.title = 'Tarka dal';
    stored.spices.cumin = 2;
    expect(prop.get()).toEqual({ title: 'Tarka dal', spices: { cumin: 1 } });
  });

  test('wraps an object given to set without copying it', () => {
    const store = open();
    const prop = store.setAndProp('recipe', { salt: 1 });
    const mine = { salt: 2 };
    prop.set(mine);
    expect(prop.get()).not.toBe(mine);
    prop.get().salt = 3;
    expect([mine.salt, store.get('recipe')]).toEqual([3, { salt: 1 }]);
  });

  test('copies an instance with its methods, and without running its constructor', () => {
    const constructed = vi.fn();
    class Dough {
      grams = 400;
      constructor() {
        constructed();
      }
      half() {
        return this.grams / 2;
      }
    }
    const copy = open().setAndProp('dough', new Dough()).get();
    expect(copy).toBeInstanceOf(Dough);
    expect(copy.half()).toBe(200);
    expect(constructed).toHaveBeenCalledOnce();
  });

  test('copies only own enumerable string keys', () => {
    const recipe = Object.defineProperty({ salt: 1, [Symbol('mark')]: 2 }, 'secret', { value: 3 });
    expect(Reflect.ownKeys(open().setAndProp('recipe', recipe).get())).toEqual(['salt']);
  });

  test('shares Map keys and functions with the stored value', () => {
    const store = open();
    const stir = () => 'stirred';
    const stored = store.setAndRef('recipe', { stir, amounts: new Map([[{ name: 'rice' }, 300]]) }).get();
    const copy = store.prop<typeof stored>('recipe').get();
    const [rice] = stored.amounts.keys();
    expect(copy.stir).toBe(stir);
    expect(copy.amounts.get(rice)).toBe(300);
  });

  test('finds an object key of a Map, at any depth, by the original, the stored object or its own copy', () => {
    const [store, rice] = [open(), { name: 'rice' }];
    const stored = store.setAndRef('recipe', { amounts: new Map([[rice, 300]]), main: rice }).get();
    const { amounts, main } = store.prop<typeof stored>('recipe').get();
    expect([rice, stored.main, main].map((key) => amounts.get(key))).toEqual([300, 300, 300]);

    amounts.set(main, 400);
    expect([[...amounts.values()], stored.amounts.get(rice), amounts.has({ ...rice })]).toEqual([[400], 300, false]);
  });

  test('copies an object once however often it is reached, cycles included', () => {
    const sauce = { hot: true };
    const meal: Record<string, unknown> = { starter: sauce, main: sauce };
    meal.again = { meal };
    const store = open();
    const copy = store.setAndProp('meal', meal).get();
    expect(copy.starter).toBe(copy.main);
    expect(copy.starter).not.toBe(sauce);
    const again = (copy.again as { meal: typeof meal }).meal;
    expect(again.starter).toBe(copy.starter);
    expect(again.again).toBe(copy.again);
  });

  test('keeps a nested @Observed object observed in the copy', async () => {
    const store = open();
    const { oven } = store.setAndProp('kitchen', { oven: new Oven() }).get();
    const onChange = vi.fn();
    watch(() => oven.heat, onChange);
    oven.heat = 220;
    await endOfTask();
    expect(onChange.mock.calls).toEqual([[220, 180]]);
    expect(store.get<{ oven: Oven }>('kitchen')?.oven.heat).toBe(180);
  });
});
