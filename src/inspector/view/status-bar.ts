import { formatTime } from '../numbers.ts';
import type { Recording } from '../recording/recording.ts';
import { make, setAttributes, setShown, setText } from './dom.ts';

/** The connection, the hub's mode, the storage, and the last thing that went wrong with them. */
export class StatusBar {
  readonly element: HTMLElement;
  readonly #recording: Recording;
  readonly #state = make('b', 'state');
  readonly #mode = make('b', '');
  readonly #storage = make('b', '');
  readonly #problem = make('p', 'problem');

  constructor(recording: Recording) {
    this.#recording = recording;
    const facts = [this.#state, make('span', '', 'Hub: ', this.#mode), make('span', '', 'Storage: ', this.#storage)];
    this.element = make('header', '', make('h2', '', 'Inspector'), ...facts, this.#problem);
  }

  draw(): void {
    const { status, problem } = this.#recording;
    setText(this.#state, status.state);
    setText(this.#mode, status.mode);
    setText(this.#storage, status.storage === 'disk' ? 'disk' : 'memory, nothing is saved');
    setAttributes(this.#state, { 'data-state': status.state });
    setShown(this.#problem, problem !== undefined);
    setText(this.#problem, problem ? `Reported at ${formatTime(problem.at)}: ${problem.message}` : '');
  }
}
