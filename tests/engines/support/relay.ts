/**
 * Carries a test's orders to its pages over HTTP. The drivers' own ways to run a script would not do: WebDriver runs
 * one command at a time, and Playwright loses a page that comes back from the back/forward cache.
 */

import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

/** The line to one tab. It emits what ../site/agent.js tells it. */
export class Relay extends EventEmitter {
  readonly #orders = [];
  readonly #server = createServer(async (request, response) => {
    response.setHeader('access-control-allow-origin', '*');
    if (request.url === '/order') {
      this.#asking = response;
      return this.#deliver();
    }
    // A tab may close in the middle of a request.
    const event = await json(request).catch(() => undefined);
    response.end();
    if (event) this.emit(...event);
  });
  #asking;

  /** Gives the relay's URL. */
  async listen() {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${this.#server.address().port}`;
  }

  send(order) {
    this.#orders.push(order);
    this.#deliver();
  }

  close() {
    this.removeAllListeners();
    this.#server.close().closeAllConnections();
  }

  #deliver() {
    if (!this.#asking || !this.#orders.length) return;
    this.#asking.end(JSON.stringify(this.#orders.shift()));
    this.#asking = undefined;
  }
}
