import { type Component, elementsOf, type View } from '../component.ts';
import { create, setText } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { RING_MASK } from '../shared/ring.ts';
import { type Segment, stopsOf } from '../shared/segments.ts';
import { clamp, length, list, number, options } from '../values.ts';

const TURN = 360;
const DEFAULT_PAINT = { colors: ['#64bb5c', '#f7ce00', '#e84026'], offsets: [0, 0.5, 1] };

/** `arc` is how much of the circle they take together. */
function segmentsOf(given: unknown, arc: number): Segment[] {
  const weighted = list(given).map((entry): Segment => [list(entry)[0], Math.max(number(list(entry)[1]) ?? 0, 0)]);
  const sum = weighted.reduce((total, [, weight]) => total + weight, 0);
  if (sum) return weighted.map(([paint, weight]) => [paint, (weight / sum) * arc]);
  return [[Array.isArray(given) ? DEFAULT_PAINT : (given ?? DEFAULT_PAINT), arc]];
}

function readingOf(view: View): { min: number; max: number; now: number } {
  const given = options(view.get('args'));
  const [low, high] = [number(given.min) ?? 0, number(given.max) ?? 100];
  const [min, max] = low < high ? [low, high] : [0, 100];
  return { min, max, now: clamp(number(view.get('value') ?? given.value) ?? min, min, max) };
}

export const Gauge: Component = {
  css: `
    --ark-stroke: 4px;
    display: grid; grid-template: minmax(0, 1fr) / minmax(0, 1fr); place-items: center; width: 100cqw;
    container-type: size;
    &:not([data-tall]) { aspect-ratio: 1; }
    & > * { --ark-room: 100cqh; grid-area: 1 / 1; }
    & > :is(.ark-dial, .ark-needle, .ark-legend) {
      position: absolute; inset: 0; margin: auto; width: 100cqmin; height: 100cqmin; pointer-events: none;
    }
    & > .ark-dial { border-radius: 50%; background: conic-gradient(from var(--ark-start), var(--ark-stops)); mask: ${RING_MASK}; }
    & > .ark-needle {
      rotate: var(--ark-needle);
      &::before {
        content: ''; position: absolute; left: calc(50% - 6px); top: calc(var(--ark-stroke) + 2px); width: 12px;
        height: 10px; background: var(--ark-text); clip-path: polygon(50% 0, 100% 100%, 0 100%);
      }
    }
    & > .ark-legend {
      --ark-room: 25cqmin; display: flex; align-items: end; justify-content: space-between; box-sizing: border-box;
      padding: 0 28cqmin; color: var(--ark-text-secondary); font-size: 9cqmin;
      & > .ark-Slot > * { margin-inline: auto; pointer-events: auto; }
    }`,
  optionNames: ['value', 'min', 'max'],
  styles: { strokeWidth: (width) => ({ '--ark-stroke': length(width) }) },
  builders: ['description.0'],
  uses: ['value', 'startAngle', 'endAngle', 'colors', 'description', 'indicator'],
  accepts: ['trackShadow', 'privacySensitive'],
  mount(view) {
    const [dial, needle, legend] = ['ark-dial', 'ark-needle', 'ark-legend'].map((name) => create('div', name));
    const ends = [create('span', ''), create('span', '')];
    dial.setAttribute('role', 'meter');
    return {
      update() {
        const { min, max, now } = readingOf(view);
        const start = number(view.get('startAngle')) ?? 0;
        const sweep = ((((number(view.get('endAngle')) ?? TURN) - start) % TURN) + TURN) % TURN || TURN;
        const [given, description] = [options(view.get('args')), view.slot(view.get('description'))];
        const hasEnds = !view.has('description') && (given.min ?? given.max) !== undefined;
        for (const [name, value] of Object.entries({ min, max, now }))
          dial.setAttribute(`aria-value${name}`, `${value}`);
        dial.style.setProperty('--ark-start', `${start}deg`);
        dial.style.setProperty('--ark-stops', stopsOf(segmentsOf(view.get('colors'), sweep / TURN), '#0000'));
        needle.style.setProperty('--ark-needle', `${start + (sweep * (now - min)) / (max - min)}deg`);
        needle.hidden = view.get('indicator') === null;
        setText(ends[0], String(min));
        setText(ends[1], String(max));
        placeChildren(legend, description ? [description] : hasEnds ? ends : []);
      },
      arrange: () => placeChildren(view.element, [dial, needle, legend, ...elementsOf(view.children)]),
    };
  },
};
