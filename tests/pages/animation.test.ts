/** The worker's half of animation. tests/stress/pages-animation.test.ts has what the page plays. */

import { expect, test, vi } from 'vitest';
import { curves, matrix4 } from '../../src/ui/kits/index.ts';
import { open, pageV1 } from './support/open.ts';

const button = (label, code) => `Button('${label}').onClick(() => { ${code} })`;

test('each closure has a frame to itself, wherever animateTo is called', async () => {
  const window = await open(`@Component struct Child {
      @Prop @Watch('follow') given: number
      @State own: number = 0
      aboutToAppear() { animateTo({ duration: 9 }, () => { this.own = 5 }); log('own', this.own) }
      follow() { animateTo({ duration: 60 }, () => { this.own++ }) }
      build() { Column() { Text('given ' + this.given); Text('own ' + this.own) } }
    }
    ${pageV1(
      `@State a: number = 0; @State b: number = 0; @State given: number = 0; @State shows: boolean = false
       to(duration: number, change: () => void) { animateTo({ duration }, change) }`,
      `Text('a ' + this.a); Text('b ' + this.b); Child({ given: this.given })
       if (this.shows) { Text('new').onAppear(() => { this.to(40, () => this.a++); this.to(50, () => this.b++) }) }
       ${button('plain', 'this.a++; this.to(10, () => this.b++); this.a++')}
       ${button('nested', 'this.to(20, () => { this.a++; this.to(30, () => this.b++); this.a++ })')}
       ${button('appear', 'this.shows = true')}
       ${button('watch', 'this.given++')}`,
    )}`);
  expect(window.takeLog()).toEqual(['own 5']);
  const draw = vi.spyOn(window, 'draw');
  const framesOf = async (label) => {
    draw.mockClear();
    await window.click(label);
    return draw.mock.calls.map(([{ patches, animation }]) =>
      [...patches.flatMap((patch) => patch.at(-1).args ?? []), animation?.timing.duration ?? 'at once'].join(': '),
    );
  };
  expect(await framesOf('plain')).toEqual(['a 1: at once', 'b 1: 10', 'a 2: at once']);
  expect(await framesOf('nested')).toEqual(['a 3: 20', 'b 2: 30', 'a 4: 20']);
  expect(await framesOf('appear')).toEqual(['new: at once', 'a 5: 40', 'b 3: 50']);
  expect(await framesOf('watch')).toEqual(['given 1: at once', 'own 6: 60']);
});

test('each onFinish comes once and on time, with no page, no change, or no node left', async () => {
  const window = await open(
    pageV1(
      '@State n: number = 0; @State shows: boolean = false',
      `if (this.shows) {
         Text('x').opacity(this.n).animation({ duration: 200, onFinish: () => log('attribute') })
           .width(this.n).height(1).animation({ duration: 900, iterations: -1, onFinish: () => log('endless') })
           .transition(TransitionEffect.OPACITY.animation({ duration: 300 }), (isIn: boolean) => log('in', isIn))
       }
       ${button('idle', "animateTo({ duration: 400, tempo: 2, iterations: 3, delay: 50, onFinish: () => log('idle') }, () => {})")}
       ${button('none', "animateTo({ iterations: 0, delay: 100, onFinish: () => log('none') }, () => {})")}
       ${button('keys', "this.getUIContext().keyframeAnimateTo({ iterations: 2, onFinish: () => log('keys') }, [100, 150].map((duration) => ({ duration, event() {} })))")}
       ${button('toggle', 'this.shows = !this.shows')}; ${button('change', 'this.n++')}
       ${button('bad', 'this.getUIContext().keyframeAnimateTo({}, [{ duration: 1 }])')}`,
    ),
  );
  const finishes = async (labels, ms, ...expected) => {
    await window.click(...labels);
    window.clock.advance(ms - 50);
    expect(window.takeLog()).toEqual([]);
    window.clock.advance(50);
    expect(window.takeLog()).toEqual(expected.slice(0, 1));
    window.clock.advance(10_000);
    expect(window.takeLog()).toEqual(expected.slice(1));
  };
  await finishes(['idle'], 650, 'idle');
  await finishes(['none'], 100, 'none');
  await finishes(['keys'], 500, 'keys');
  await finishes(['toggle'], 300, 'in true');
  await finishes(['change', 'toggle'], 200, 'attribute', 'in false');
  await window.click('bad');
  expect(window.takeFailures()).toEqual([expect.stringContaining('The event of a keyframe must be a function')]);
});

test('curves give the progress at a fraction of the time', () => {
  const at = (curve, ...fractions) => fractions.map((each) => Number(curve.interpolate(each).toFixed(3)));
  expect(at(curves.initCurve(), -1, 0.3, 2)).toEqual([0, 0.3, 1]);
  expect(at(curves.initCurve(curves.Curve.Ease), 0, 0.5, 1)).toEqual([0, 0.802, 1]);
  expect(at(curves.cubicBezierCurve(0, 0, 1, 1), 0.25)).toEqual([0.25]);
  expect(at(curves.stepsCurve(4, true), 0.1, 0.6, 1)).toEqual([0, 0.5, 1]);
  expect(at(curves.stepsCurve(4, false), 0.1, 0.6, 1)).toEqual([0.25, 0.75, 1]);
  expect(
    at(
      curves.customCurve((x) => x * x),
      0.5,
    ),
  ).toEqual([0.25]);
  const path = (curve) => at(curve, ...Array.from({ length: 201 }, (_, index) => index / 200));
  // A damping ratio of 0.5 overshoots by exp(-pi / sqrt(3)).
  for (const curve of [curves.springMotion(0.4, 0.5), curves.springCurve(0, 1, 100, 10)]) {
    expect(Math.max(...path(curve))).toBeCloseTo(1.163, 2);
  }
  for (const curve of [curves.springMotion(0.4, 1), curves.interpolatingSpring(0, 1, 100, 50)]) {
    expect(path(curve)).toEqual(path(curve).toSorted((a, b) => a - b));
    expect(at(curve, 0, 0.999)).toEqual([0, 0.999]);
  }
});

test('a matrix applies its operations in order, and can be inverted', () => {
  const point = (matrix, x, y) => matrix.transformPoint([x, y]).map((each) => Math.round(each * 1e6) / 1e6 || 0);
  expect(point(matrix4.identity().translate({ x: 10 }).scale({ x: 2 }), 1, 1)).toEqual([22, 1]);
  expect(point(matrix4.identity().rotate({ z: 1, angle: 90, centerX: 10 }), 20, 0)).toEqual([10, 10]);
  expect(point(matrix4.identity().rotate({ x: 1, y: 1, z: 1, angle: 120 }), 1, 0)).toEqual([0, 1]);
  const matrix = matrix4.identity().skew(0.5, 0.2).rotate({ x: 1, y: 2, z: 3, angle: 40 }).translate({ y: 7, z: 2 });
  expect(point(matrix.copy().invert().combine(matrix), 3, 4)).toEqual([3, 4]);
  expect(() => matrix4.init([1])).toThrow('must be 16 numbers');
});
