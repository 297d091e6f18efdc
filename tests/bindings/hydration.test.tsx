import { AppStorage, onError } from 'arkstage';
import { useSnapshot, useStorageLink, useWatch } from 'arkstage/react';
import { Suspense, use, useEffect } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { expect, test, vi } from 'vitest';
import { resolveContextWith } from '../../src/core/binding/current-context.ts';
import { resetContext } from '../support/contexts.ts';
import { change, expectReactToBeQuiet } from '../support/react.ts';
import { appWith } from '../support/steered-app.ts';

expectReactToBeQuiet();

/** The server has stores of its own: the page starts with empty ones. */
function served(page) {
  const element = document.createElement('div');
  vi.stubGlobal('document', undefined);
  element.innerHTML = renderToString(page);
  vi.stubGlobal('document', element.ownerDocument);
  resetContext();
  return element;
}

async function hydrate(element, page) {
  const onRecoverableError = vi.fn();
  await change(() => hydrateRoot(element, page, { onRecoverableError }));
  return onRecoverableError;
}

/** Makes this page part of an app, in which another tab has written these keys. */
async function joinAppWith(values) {
  const [app, other] = await appWith(1);
  other.run(() => Object.entries(values).map(([key, value]) => AppStorage.setOrCreate(key, value)));
  await app.settle();
  const { context } = await app.join();
  resolveContextWith(() => context);
}

function Page() {
  const [name] = useStorageLink('name', 'nobody');
  const [list] = useStorageLink('list', ['none']);
  const count = useWatch(() => AppStorage.get('count') ?? 0);
  const tags = useSnapshot(() => AppStorage.get('tags') ?? []);
  return <p>{[name, list, useWatch(() => list.length), count, tags].join('|')}</p>;
}

const THEIRS = { name: 'Ada', list: ['a', 'b'], count: 7, tags: ['t'] };

test("a page hydrates although its app has data that the server lacked, and then shows the app's", async () => {
  const element = served(<Page />);
  const paragraph = element.firstChild;
  expect(element.textContent).toBe('nobody|none|1|0|');
  await joinAppWith(THEIRS);

  expect(await hydrate(element, <Page />)).not.toHaveBeenCalled();
  expect([element.textContent, element.firstChild === paragraph]).toEqual(['Ada|a,b|2|7|t', true]);
  await change(() => AppStorage.get('list').pop());
  expect(element.textContent).toBe('Ada|a|1|7|t');
});

test('a boundary that hydrates late gets what the page had at first', async () => {
  let loading: Promise<void> | undefined;
  let load: () => void;
  const Late = () => (loading && use(loading)) || <Page />;
  const Shell = () => useStorageLink('name', 'nobody')[0];
  const page = (
    <div>
      <Shell />
      <Suspense>
        <Late />
      </Suspense>
    </div>
  );
  const seed = () => AppStorage.setOrCreate('list', ['seed']);
  seed();
  const element = served(page);
  seed();
  loading = new Promise((resolve) => (load = resolve));
  const mismatches = await hydrate(element, page);

  await change(() => [
    AppStorage.set('name', 'Ada'),
    AppStorage.get('list').push('b'),
    AppStorage.setOrCreate('count', 7),
  ]);
  expect(element.textContent).toBe('Adanobody|seed|1|0|');
  await change(load);
  expect([element.textContent, mismatches.mock.calls]).toEqual(['AdaAda|seed,b|2|7|', []]);
});

test.each([
  ['a missing key', {}, ['first'], []],
  ['a key that equals the default', { list: [] }, ['first'], []],
  ['a key that differs, which is reported', { list: ['theirs'] }, ['theirs'], [9900008]],
])('a first effect writes to the object of %s', async (_, values, expected, expectedCodes) => {
  function List() {
    const [list] = useStorageLink('list', []);
    useEffect(() => void list.push('first'), []);
    return list.join();
  }
  const element = served(<List />);
  await joinAppWith(values);
  const codes = [];
  onError(({ code }) => codes.push(code));

  expect(await hydrate(element, <List />)).not.toHaveBeenCalled();
  expect([AppStorage.get('list'), element.textContent, codes]).toEqual([expected, expected.join(), expectedCodes]);
});

test("a server gives no request another's default", () => {
  const User = ({ name }) => useStorageLink('user', { name })[0].name;
  vi.stubGlobal('document', undefined);
  const pages = ['Ada', 'Bo'].map((name) => renderToString(<User key={name} name={name} />));
  vi.unstubAllGlobals();
  expect(pages).toEqual(['Ada', 'Bo']);
});
