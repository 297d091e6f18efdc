import type { App } from 'arkstage/host';
import { EXPECTED, explain, formatScore, METHODS, type Method } from '../race/result.ts';
import { runRace } from '../race/run-race.ts';
import { find, whileBusy } from './dom.ts';
import { messageOf } from './problems.ts';

/** The race's button, and a bar for each round. */
export class RaceCard {
  readonly #app: App;
  readonly #card: HTMLElement;

  constructor(app: App, card: HTMLElement) {
    this.#app = app;
    this.#card = card;
    const button = find<HTMLButtonElement>(card, 'button');
    button.addEventListener('click', () => whileBusy(button, () => this.#race()));
    button.disabled = false;
  }

  async #race(): Promise<void> {
    const status = find(this.#card, '[role="status"]');
    status.textContent = 'Racing…';
    for (const method of METHODS) this.#draw(method, 0);
    try {
      const totals = await runRace(this.#app, (method, total, ms) => this.#draw(method, total, ms));
      status.textContent = explain(totals);
    } catch (error) {
      status.textContent = `The race did not finish. ${messageOf(error)}`;
    }
  }

  #draw(method: Method, total: number, ms?: number): void {
    const round = find(this.#card, `[data-method="${method}"]`);
    round.style.setProperty('--share', String(total / EXPECTED));
    round.toggleAttribute('data-lost', ms !== undefined && total < EXPECTED);
    find(round, '.total').textContent = formatScore(total, ms);
  }
}
