import type { Recording } from '../recording/recording.ts';
import { inListOrder, type Participant } from '../recording/roster.ts';
import { button, hasFocus, make, setAttributes, setShown, setText } from './dom.ts';
import { type ItemView, KeyedList } from './keyed-list.ts';

export class ContextList {
  readonly element = make('ul', 'contexts');
  readonly #recording: Recording;
  readonly #chips = new KeyedList(this.element, chipOf);

  constructor(recording: Recording) {
    this.#recording = recording;
    this.element.ariaLabel = 'Contexts';
  }

  draw(): void {
    this.#chips.draw(inListOrder(this.#recording.roster.all));
  }
}

function chipOf(participant: Participant): ItemView<Participant> {
  const [name, state] = [make('strong', ''), make('span', 'quiet')];
  const kill = button('Kill', () => participant.instance?.handle.kill());
  const element = make('li', '', name, ' ', state, ' ', kill);
  element.tabIndex = -1;
  return {
    element,
    draw({ name: text, state: doing, isHere, isAlive, instance }) {
      setText(name, text);
      setText(state, isHere ? doing : `${doing}, other tab`);
      setAttributes(element, { 'data-alive': isAlive });
      setAttributes(kill, { 'aria-label': `Kill ${text}` });
      if (!instance && hasFocus(kill)) element.focus();
      setShown(kill, instance !== undefined);
    },
  };
}
