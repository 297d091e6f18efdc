import { Axis, SliderChangeMode, SliderStyle } from '../../enums.ts';
import type { Component } from '../component.ts';
import { flag } from '../look.ts';
import { choose, whenSet } from '../shared/control.ts';
import { color, length, number, options } from '../values.ts';

const THUMB_CSS = `
  appearance: none; width: 16px; height: 16px; border: 0; border-radius: 50%;
  background: var(--ark-knob, #fff); box-shadow: 0 0 3px #0007;`;

export const Slider: Component = {
  tag: 'input',
  isLeaf: true,
  css: `
    --ark-thickness: 4px; --ark-towards: right;
    --ark-track: linear-gradient(to var(--ark-towards),
      var(--ark-on, var(--ark-accent)) var(--ark-filled), var(--ark-off, var(--ark-line)) 0);
    width: 100cqw; min-width: 0; height: 40px; appearance: none; cursor: pointer;
    background: var(--ark-track) center / 100% var(--ark-thickness) no-repeat content-box;
    .ark-Row > &:not([data-wide]) { flex-shrink: 1; }
    &[data-inset] { --ark-thickness: 20px; height: 20px; margin-block: 10px; border-radius: 10px; }
    &[data-reversed] { --ark-towards: left; direction: rtl; }
    &[data-vertical] {
      --ark-towards: bottom; width: 40px; height: var(--ark-height); writing-mode: vertical-lr;
      background-size: var(--ark-thickness) 100%;
      &[data-reversed] { --ark-towards: top; }
    }
    &::-webkit-slider-thumb { ${THUMB_CSS} }
    &::-moz-range-thumb { ${THUMB_CSS} }`,
  optionNames: ['value', 'min', 'max', 'step', 'style', 'direction', 'reverse'],
  args(given) {
    const { min, max, step, style, direction, reverse } = options(given);
    return {
      '@type': 'range',
      '@min': number(min) ?? 0,
      '@max': number(max) ?? 100,
      '@step': number(step),
      '@data-inset': flag(style === SliderStyle.InSet),
      '@data-vertical': flag(direction === Axis.Vertical),
      '@data-reversed': flag(reverse),
    };
  },
  styles: {
    selectedColor: (value) => ({ '--ark-on': color(value) }),
    trackColor: (value) => ({ '--ark-off': color(value) }),
    blockColor: (value) => ({ '--ark-knob': color(value) }),
    trackThickness: (thickness) => ({ '--ark-thickness': length(thickness) }),
  },
  uses: ['onChange'],
  accepts: ['showSteps', 'showTips', 'blockSize'],
  mount(view) {
    const input = view.element as HTMLInputElement;
    const isSet = whenSet(view, 'value');
    /** Kept apart from the element, which would forget a value that a passing `min` or `max` has cut off. */
    let value: number | undefined;
    const fill = (): void => {
      const [shown, min, max] = [input.value, input.min, input.max].map(Number);
      input.style.setProperty('--ark-filled', `${max > min ? ((shown - min) / (max - min)) * 100 : 0}%`);
    };
    const report = (mode: number): void => {
      value = Number(input.value);
      fill();
      choose(view, 'value', value, { onChange: [value, mode] });
    };
    input.addEventListener('pointerdown', () => view.emit('onChange', Number(input.value), SliderChangeMode.Begin));
    input.addEventListener('input', () => report(SliderChangeMode.Moving));
    input.addEventListener('change', () => report(SliderChangeMode.End));
    return {
      update(changed) {
        if (isSet(changed)) value = number(options(view.get('args')).value) ?? value;
        input.value = String(value ?? input.min);
        fill();
      },
    };
  },
};
