import type { Want } from 'arkstage';
import type { AbilityHandle, App } from 'arkstage/host';
import { find, fromTemplate, whileBusy } from './dom.ts';
import { messageOf } from './problems.ts';

type NamedWant = Want & { abilityName: string };

/** A fixed place for one ability's window, with the button that kills the ability and starts it again. */
export class WindowSlot {
  readonly #app: App;
  readonly #want: NamedWant;
  readonly #element = fromTemplate('slot');
  readonly #frame = find(this.#element, '.frame');
  readonly #button = find<HTMLButtonElement>(this.#element, 'button');
  #ability: AbilityHandle | undefined;

  constructor(app: App, want: NamedWant) {
    this.#app = app;
    this.#want = want;
    this.#button.addEventListener('click', () => (this.#ability ? this.#ability.kill() : this.start()));
    // Close takes the window away, and the focus would go with it.
    new MutationObserver(() => this.#catchFocus()).observe(this.#frame, { childList: true });
    find(document, '#windows').append(this.#element);
  }

  start(): Promise<void> {
    return whileBusy(this.#button, async () => {
      this.#show('starting', 'Starting…');
      try {
        this.#ability = await this.#app.startAbility(this.#want);
        this.#show('running', 'In its own worker');
        this.#ability.ended.then(({ why }) => {
          this.#ability = undefined;
          this.#show('ended', why);
        });
      } catch (error) {
        this.#show('ended', messageOf(error));
      }
      this.#takeWindow();
    });
  }

  /** New windows go to the end of the app's container. Moving this one keeps the order the same after a restart. */
  #takeWindow(): void {
    this.#frame.replaceChildren(
      ...document.querySelectorAll(`#backstage > [data-ability="${this.#want.abilityName}"]`),
    );
  }

  #catchFocus(): void {
    const isLost = !this.#frame.hasChildNodes() && document.activeElement === document.body;
    if (isLost) this.#button.focus({ preventScroll: true });
  }

  #show(state: 'starting' | 'running' | 'ended', status: string): void {
    const name = this.#want.abilityName;
    this.#element.dataset.state = state;
    find(this.#element, '[role="status"]').textContent = status;
    this.#button.textContent = state === 'ended' ? `Start ${name} again` : `Kill ${name}`;
  }
}
