import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { tsc } from '../support/tsc.ts';
import { node } from './support/installed.ts';

/** Compiles a module against the installed package, runs it, and parses what it prints. */
function run(name: string, source: string, ...flags: string[]): unknown {
  writeFileSync(join(inject('appFolder'), `${name}.ts`), source);
  const options = ['--target', 'es2022', '--module', 'nodenext', '--strict', ...flags];
  expect(tsc(inject('appFolder'), `${name}.ts`, ...options)).toBe('');
  return JSON.parse(node(`${name}.js`));
}

test.each([true, false])('V2 classes work when tsc compiles them with useDefineForClassFields %s', (defines) => {
  const source = `
    import { Computed, type IMonitor, Monitor, ObservedV2, SyncMonitor, Trace, UIUtils } from 'arkstage';
    const calls: string[] = [];
    const note = (monitor: IMonitor) => calls.push(...monitor.dirty.map((path) => path + ' ' + monitor.value(path)?.now));
    @ObservedV2 class Cart {
      @Trace static discount = 0;
      @Trace prices = [1];
      @Trace owner = 'ann';
      @Trace coupon?: string;
      #fee = 10;
      add = (price: number) => this.prices.push(price);
      constructor(public shop: string) {}
      @Computed get total() { return this.prices.reduce((a, b) => a + b, this.#fee) - Cart.discount; }
      @Monitor('total', 'coupon') later(monitor: IMonitor) { note(monitor); }
      @SyncMonitor('owner') now(monitor: IMonitor) { note(monitor); }
    }
    class Gift extends Cart { override owner = 'bo'; }
    class Probe { bare?: number; }
    const cart = new Gift('corner');
    await null;
    cart.add(2);
    cart.coupon = 'half';
    cart.owner += 'b';
    UIUtils.flushUpdates();
    UIUtils.applySync(() => Cart.discount++);
    console.log(JSON.stringify({ defines: 'bare' in new Probe(), calls, cart }));`;

  expect(run(`cart-${defines}`, source, '--experimentalDecorators', '--useDefineForClassFields', `${defines}`)).toEqual(
    {
      defines,
      calls: ['owner bob', 'total 13', 'coupon half', 'total 12'],
      cart: { shop: 'corner', prices: [1, 2], owner: 'bob', coupon: 'half' },
    },
  );
});

test('compiled as a standard decorator, each one refuses its class and names the setting', () => {
  const classes = {
    ObservedV2: '@ObservedV2 class Wrong {}',
    Trace: 'class Wrong { @Trace x = 1; }',
    Type: 'class Wrong { @Type(Object) x = {}; }',
    Computed: 'class Wrong { @Computed get x() { return 1; } }',
    Monitor: "class Wrong { @Monitor('x') onX() {} }",
    SyncMonitor: "class Wrong { @SyncMonitor('x') onX() {} }",
  };
  const source = `
    import { ${Object.keys(classes)} } from 'arkstage';
    const messages = [];
    ${Object.values(classes)
      .map((each) => `try { ${each} } catch (error) { messages.push(error.message); }`)
      .join('\n')}
    console.log(JSON.stringify(messages));`;

  expect(run('standard', source, '--noCheck')).toEqual(
    Object.keys(classes).map((name) => expect.stringMatching(`^@${name} .*"experimentalDecorators": true`)),
  );
});
