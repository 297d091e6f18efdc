import { AppStorage, Environment, LocalStorage, PersistentStorage, saved, synced, watch } from 'arkstage';
import { describe, expect, test } from 'vitest';
import { endOfTask } from '../support/contexts.ts';

describe('in a page before startApp', () => {
  test('the stores work, and a watcher can keep an element up to date', async () => {
    PersistentStorage.persistProp('unread', 2);
    Environment.envProp('folder', 'Inbox');
    const view = new LocalStorage({ separator: ': ' });
    const badge = document.createElement('span');
    watch(
      () => `${AppStorage.get('folder')}${view.get('separator')}${AppStorage.get('unread')}`,
      (text) => badge.replaceChildren(text),
    );
    AppStorage.link('unread').set(3);
    await endOfTask();
    expect(badge.textContent).toBe('Inbox: 3');
  });

  test('synced resolves and saved rejects', async () => {
    PersistentStorage.persistProp('unread', 2);
    await expect(synced()).resolves.toBeUndefined();
    await expect(saved()).rejects.toThrow(/startApp/);
  });
});

describe.each([
  ['an element', () => document.createElement('button')],
  ['a text node', () => document.createTextNode('Send')],
  ['the document', () => document],
])('%s', (_, make) => {
  const refusal = (message: RegExp) =>
    expect.objectContaining({ code: 140115, message: expect.stringMatching(message) });

  test('is refused by AppStorage, which names the key and the path and stays as it was', () => {
    const form = AppStorage.setAndRef('form', { fields: [] as unknown[] }).get();
    expect(() => AppStorage.setOrCreate('focus', make())).toThrow(refusal(/focus/));
    expect(() => AppStorage.set('form', { submit: make() })).toThrow(refusal(/form.*submit|submit.*form/));
    expect(() => form.fields.push({ node: make() })).toThrow(refusal(/fields\[0\]\.node/));
    expect([[...AppStorage.keys()], AppStorage.get('form')]).toEqual([['form'], { fields: [] }]);
  });

  test('is kept by LocalStorage as the node that it is, in a prop too', () => {
    const node = make();
    const storage = new LocalStorage({ focus: node, form: { node } });
    expect(storage.get('focus')).toBe(node);
    expect(storage.get<{ node: Node }>('form')?.node).toBe(node);
    expect(storage.prop('focus').get()).toBe(node);
    expect(storage.prop<{ node: Node }>('form').get().node).toBe(node);
  });
});
