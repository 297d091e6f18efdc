/** Runs ArkTS pages in a real ability, in this process, with frames that come when the test says. */

import { join } from 'node:path';
import { UIAbility } from 'arkstage';
import { expect, onTestFinished, vi } from 'vitest';
import { RunningAbility } from '../../../src/core/ability/worker/running-ability.ts';
import { currentContext } from '../../../src/core/binding/current-context.ts';
import { SimulatedClock } from '../../../src/testing/browser/clock.ts';
import * as allExtensions from '../../../src/ui/extensions/index.ts';
import { installPages } from '../../../src/ui/runtime.ts';
import { endOfTask } from '../../support/contexts.ts';
import { folderWith } from '../../support/folder.ts';
import { Screen } from './screen.ts';

export { pageV1, pageV2 } from './sources.ts';

const { withResources, ...otherExtensions } = allExtensions;
const SYSTEM = { locale: 'en', colorMode: 1, direction: 0, screenDensity: 160, fontSizeScale: 1, textDirection: '' };
const INFO = { name: 'Main', label: 'Main', bundleName: 'test', moduleName: 'entry', exported: false, launchType: 0 };

class OpenWindow extends Screen {
  readonly clock = new SimulatedClock();
  /** What the ability has asked of the page, other than to draw. */
  readonly requests: string[] = [];
  readonly ability: RunningAbility;
  /** The exports of the first page's file. */
  module;
  /** While it is set, frames go nowhere. */
  isMissing = false;
  readonly #log: string[] = [];
  #imports: Promise<unknown>[] = [];

  constructor() {
    super();
    const page = {
      post: ([type, frame]) =>
        type === 'arkstage:draw' ? this.isMissing || this.draw(frame) : this.requests.push(type),
      call: async (method) => method === 'stepped' || this.requests.push(method),
    };
    this.ability = new RunningAbility(currentContext(), page, { id: 'main', info: INFO }, SYSTEM);
    vi.stubGlobal('log', (...words) => void this.#log.push(words.join(' ')));
    vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => expect(this.failures).toEqual([]));
  }

  importer(file: string) {
    return () => {
      const imported = import(/* @vite-ignore */ file);
      this.#imports.push(imported);
      return imported;
    };
  }

  /** What the pages have passed to `log` since the last call. */
  takeLog() {
    return this.#log.splice(0);
  }

  /** A test fails if it leaves a failure untaken. */
  takeFailures() {
    return this.failures.splice(0);
  }

  async frame() {
    await endOfTask();
    this.clock.advance(16);
    await endOfTask();
    this.#confirmRecyclings();
  }

  #confirmRecyclings() {
    const { id, attributes } = [...this.nodes.values()].find(({ type }) => type === 'Receipt') ?? {};
    const numbers = attributes?.args.splice(0).map(([number]) => number);
    if (numbers?.length) this.ability.window.content.receive(['event', id, 'seen', [Math.max(...numbers)]]);
  }

  /** Draws frames until no page or route is being imported. */
  async settle() {
    await this.frame();
    while (this.#imports.length) {
      await Promise.allSettled(this.#imports.splice(0));
      await this.frame();
    }
  }

  /** Delivers an event, but draws no frame. */
  send(what: string, event: string, ...args) {
    this.ability.window.content.receive(['event', this.find(what).id, event, args]);
  }

  async click(...labels: string[]) {
    for (const label of labels) {
      this.send(label, 'onClick', {});
      await this.settle();
    }
  }

  async back() {
    this.ability.window.content.receive(['back']);
    await this.settle();
  }
}

/** `index` is the code of `pages/Index`. Each of `files` under `pages/` is a page too. */
export async function open(
  index: string,
  { files = {}, routes = {}, resources = [], storage = undefined, Ability = UIAbility, isLate = false } = {},
) {
  const all = { 'pages/Index.ets': index, ...files };
  const folder = folderWith(all);
  const window = new OpenWindow();
  const importer = (name) => window.importer(join(folder, name));
  const pages = Object.keys(all).filter((name) => name.startsWith('pages/'));
  const manifest = {
    pages: Object.fromEntries(pages.map((name) => [name.replace('.ets', ''), importer(name)])),
    routes: Object.fromEntries(
      Object.entries(routes).map(([name, route]) => [name, { ...route, load: importer(route.file) }]),
    ),
    extensions: [withResources(resources), ...Object.values(otherExtensions)],
    labels: {},
  };
  window.isMissing = isLate;
  installPages(manifest, window.clock);
  if (isLate) await window.frame();
  window.isMissing = false;
  await window.ability.create(Ability, {}, {}, true);
  await window.ability.context.windowStage.loadContent('pages/Index', storage);
  window.module = await manifest.pages['pages/Index']();
  await window.settle();
  window.takePatches();
  return window;
}
