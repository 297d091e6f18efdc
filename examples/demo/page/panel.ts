import type { AbilityHandle } from 'arkstage/host';
import type BoardAbility from '../ability/BoardAbility.ts';
import type { View } from '../ability/view.ts';
import { find, fromTemplate, setText } from './dom.ts';
import { showProblem } from './messages.ts';
import { drawNotes } from './note-list.ts';

const SAVE_TEXT = { idle: '', saving: 'Saving…', saved: 'Saved' };

/** One ability's window. It holds no state: clicks go to the worker, and what it shows comes back from there. */
export class Panel {
  readonly #section: HTMLElement;
  readonly #ability: AbilityHandle<BoardAbility>;

  constructor(section: HTMLElement, ability: AbilityHandle<BoardAbility>, title: string) {
    this.#section = section;
    this.#ability = ability;
    section.ariaLabel = title;
    section.append(fromTemplate('panel'));
    setText(find(section, 'h2'), title);
    this.#listen();
    this.#run(this.#follow());
  }

  #listen(): void {
    const { remote } = this.#ability;
    const onClick = (selector: string, act: () => void) => find(this.#section, selector).addEventListener('click', act);
    onClick('.own button', () => this.#run(remote.countOwn()));
    onClick('.shared button', () => this.#run(remote.countShared()));
    onClick('.tea', () => this.#run(remote.vote('tea')));
    onClick('.coffee', () => this.#run(remote.vote('coffee')));
    onClick('.remove', () => this.#run(remote.removeTicked()));
    onClick('.close', () => this.#run(this.#ability.terminate()));
    onClick('.kill', () => this.#ability.kill());

    const input = find<HTMLInputElement>(this.#section, 'form input');
    find(this.#section, 'form').addEventListener('submit', (event) => {
      event.preventDefault();
      const text = input.value.trim();
      input.value = '';
      if (text) this.#run(remote.addNote(text));
    });
  }

  /** Goes on until the ability ends, which rejects the call that is waiting. */
  async #follow(): Promise<void> {
    let seen = 0;
    for (;;) {
      const { version, value } = await this.#ability.remote.viewAfter(seen);
      seen = version;
      this.#draw(value);
    }
  }

  #draw({ ownCount, sharedCount, poll, notes, save, problem }: View): void {
    const section = this.#section;
    setText(find(section, '.own output'), ownCount);
    setText(find(section, '.shared output'), sharedCount);
    setText(find(section, '.tea b'), poll.tea);
    setText(find(section, '.coffee b'), poll.coffee);
    setText(find(section, '.verdict'), poll.verdict);
    drawNotes(find(section, 'ul'), notes, (id, done) => this.#run(this.#ability.remote.tickNote(id, done)));
    setText(find(section, '.save'), save.state === 'failed' ? `Not saved. ${save.reason}` : SAVE_TEXT[save.state]);
    find(section, '.save').dataset.state = save.state;
    setText(find(section, '.problem'), problem);
  }

  #run(call: Promise<void>): void {
    // An ability that ends loses its window and rejects its open calls. That is no failure.
    call.catch((error) => this.#section.isConnected && showProblem(error));
  }
}
