import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { Ability } from '../../browser/support/browser.ts';
import { Relay } from './relay.ts';

/** A tab in any engine. `run` works as in tests/browser, except that its argument and its result cross as JSON. */
export class Tab {
  /** Uncaught errors, and all that the library has reported in the page or its abilities. */
  readonly errors: string[] = [];
  readonly #relay = new Relay().on('problem', (text) => this.errors.push(text));
  #relayUrl: string;
  #close: (() => Promise<unknown>) | undefined;

  async open(driver, url: string) {
    this.#relayUrl = await this.#relay.listen();
    [this.#close] = await Promise.all([driver.open(`${url}?relay=${this.#relayUrl}`), once(this.#relay, 'shown')]);
  }

  async run(work, argument?) {
    const id = randomUUID();
    this.#relay.send({ id, source: String(work), argument });
    const [{ value, failure }] = await once(this.#relay, id);
    if (failure) throw new Error(failure);
    return value;
  }

  /** Starts an ability. */
  async start() {
    const id = await this.run(async ({ app }) => (await app.startAbility({ abilityName: 'Multiton' })).id);
    const ability = new Ability(this, id);
    await ability.run(({ onError }, url) => {
      onError(({ message }) => fetch(url, { method: 'POST', body: JSON.stringify(['problem', message]) }));
    }, `${this.#relayUrl}/event`);
    return ability;
  }

  reload() {
    return this.#navigate('location.reload()');
  }

  leave() {
    return this.#navigate("location.assign('elsewhere.html' + location.search)");
  }

  /** Tells whether the page came from the back/forward cache. */
  goBack(): Promise<boolean> {
    return this.#navigate('history.back()');
  }

  async close() {
    const close = this.#close;
    this.#close = undefined;
    await close?.();
    this.#relay.close();
  }

  async #navigate(navigation: string) {
    this.#relay.send({ navigation });
    const [wasCached] = await once(this.#relay, 'shown');
    return wasCached;
  }
}
