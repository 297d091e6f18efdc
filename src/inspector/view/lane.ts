import type { LogEntry } from '../recording/change-log.ts';
import type { Participant } from '../recording/roster.ts';
import { make, setAttributes, setText } from './dom.ts';
import { type ItemView, KeyedList } from './keyed-list.ts';

/** In pixels. */
export const COLUMN_WIDTH = 18;
export const NAME_WIDTH = 116;

export interface MarkItem {
  entry: LogEntry;
  column: number;
  isSelected: boolean;
  /** Whether the change whose details are shown overwrote this one unseen. */
  isVictim: boolean;
}

export interface LaneItem {
  participant: Participant;
  marks: MarkItem[];
}

export function markId({ number }: LogEntry): string {
  return `change-${number}`;
}

export function laneOf(select: (entry: LogEntry) => void): ItemView<LaneItem> {
  const [name, track] = [make('span', 'name'), make('div', 'track')];
  const list = new KeyedList(
    track,
    ({ entry }: MarkItem) => markOf(entry, select),
    ({ entry }) => entry,
  );
  const element = make('div', 'lane', name, track);
  name.ariaHidden = 'true';
  return {
    element,
    draw({ participant, marks }) {
      setText(name, participant.name);
      setAttributes(name, { title: participant.name });
      setAttributes(element, { role: 'group', 'aria-label': participant.name, 'data-alive': participant.isAlive });
      list.draw(marks);
    },
  };
}

function markOf(entry: LogEntry, select: (entry: LogEntry) => void): ItemView<MarkItem> {
  const { number, isTransaction, followsGap, writes, lostUpdates } = entry;
  const kind = lostUpdates.count ? 'lost' : isTransaction ? 'transaction' : 'write';
  const summary = [`${number}. ${kind === 'lost' ? 'lost update' : kind}`, ...writes.lines.slice(0, 1)].join(': ');
  const mark = make('i', `mark ${kind}`);
  const element = make('div', followsGap ? 'column gap' : 'column', mark);
  setAttributes(element, { role: 'option', id: markId(entry), 'aria-label': summary, title: summary });
  element.onclick = () => select(entry);
  return {
    element,
    draw({ column, isSelected, isVictim }) {
      element.style.left = `${column * COLUMN_WIDTH}px`;
      mark.classList.toggle('victim', isVictim);
      setAttributes(element, { 'aria-selected': isSelected });
    },
  };
}
