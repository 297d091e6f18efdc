/** Two pages that sort one shared list in place while they render undo each other's writes, and are told. */

import { AppStorage, onError } from 'arkstage';
import { useWatch as useInReact } from 'arkstage/react';
import { explore } from 'arkstage/testing';
import { useWatch as useInVue } from 'arkstage/vue';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { expect, test, vi } from 'vitest';
import { createApp } from 'vue';

const read = () => AppStorage.get('list');

function mountReact(order) {
  // React has its own complaint about a write made while rendering.
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const List = () => useInReact(read).sort(order).join();
  const root = createRoot(document.createElement('div'));
  flushSync(() => root.render(<List />));
}

function mountVue(order) {
  const setup = () => {
    const list = useInVue(read);
    return () => list.value.sort(order).join();
  };
  createApp({ setup }).mount(document.createElement('div'));
}

test.each([
  ['React', mountReact],
  ['Vue', mountVue],
])('%s', (_, mount) =>
  explore({ runs: 1 }, async (sim) => {
    const pages = [await sim.context(), await sim.context()];
    const errors = [];
    await pages[0].run(() => AppStorage.setOrCreate('list', [2, 1, 3]));
    await sim.settle();
    for (const [n, page] of pages.entries()) {
      await page.run(() => {
        onError((error) => errors.push(error));
        mount((a, b) => (n ? a - b : b - a));
      });
    }
    await new Promise((resolve) => setTimeout(resolve, 2000));
    expect(errors[0]).toMatchObject({ code: 9900011, message: expect.stringContaining('AppStorage["list"]') });
  }),
);
