import type { App } from 'arkstage/host';
import type { Method } from '../race/RacerAbility.ts';
import { EXPECTED, explain, formatNumber } from '../race/result.ts';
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
    this.#draw('plain', 0, false);
    this.#draw('transaction', 0, false);
    try {
      const totals = await runRace(this.#app, (method, total, isFinal) => this.#draw(method, total, isFinal));
      status.textContent = explain(totals.plain, totals.transaction);
    } catch (error) {
      status.textContent = `The race did not finish. ${messageOf(error)}`;
    }
  }

  #draw(method: Method, total: number, isFinal: boolean): void {
    const round = find(this.#card, `[data-method="${method}"]`);
    round.style.setProperty('--share', String(total / EXPECTED));
    round.toggleAttribute('data-lost', isFinal && total < EXPECTED);
    find(round, '.total').textContent = `${formatNumber(total)} of ${formatNumber(EXPECTED)}`;
  }
}
