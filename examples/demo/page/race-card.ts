import type { App } from 'arkstage/host';
import { messageOf } from '../message-of.ts';
import type { Method } from '../race/RacerAbility.ts';
import { EXPECTED, explain, formatNumber, type Result } from '../race/result.ts';
import { runRace } from '../race/run-race.ts';
import { find, setText } from './dom.ts';

const METHODS: Method[] = ['plain', 'transaction'];

/** The race's button and its table of results. */
export class RaceCard {
  readonly #card: HTMLElement;
  readonly #button: HTMLButtonElement;

  constructor(card: HTMLElement, app: App) {
    this.#card = card;
    this.#button = find(card, 'button');
    this.#button.addEventListener('click', () => this.#race(app));
    this.#button.disabled = false;
  }

  async #race(app: App): Promise<void> {
    // Not `disabled`, which would drop the keyboard's focus.
    if (this.#button.ariaDisabled) return;
    this.#button.ariaDisabled = 'true';
    for (const method of METHODS) this.#draw(method, undefined);
    this.#say('Racing…');
    try {
      const { plain, transaction } = await runRace(app, (method, result) => this.#draw(method, result));
      this.#say(explain(plain.total, transaction.total));
    } catch (error) {
      this.#say(`The race did not finish. ${messageOf(error)}`);
    } finally {
      this.#button.ariaDisabled = null;
    }
  }

  #draw(method: Method, result: Result | undefined): void {
    const row = find(this.#card, `[data-method="${method}"]`);
    setText(find(row, '.total'), result ? formatNumber(result.total) : '–');
    setText(find(row, '.time'), result ? `${formatNumber(result.milliseconds)} ms` : '–');
    row.dataset.outcome = result ? (result.total === EXPECTED ? 'right' : 'wrong') : '';
  }

  #say(text: string): void {
    setText(find(this.#card, '[role="status"]'), text);
  }
}
