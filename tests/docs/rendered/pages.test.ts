import { fireEvent, screen } from '@testing-library/dom';
import { userEvent } from '@testing-library/user-event';
import { AppStorage, LocalStorage, onError } from 'arkstage';
import { renderPage, resetStores } from 'arkstage/testing';
import { afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import * as Index from './entry/src/main/ets/pages/Index.ets';

const second = () => import('./entry/src/main/ets/pages/Second.ets');
const button = (name) => screen.queryByRole('button', { name });
const press = (name) => userEvent.click(button(name));

beforeEach(() => {
  expect(document.body.children).toHaveLength(0);
  resetStores();
});
afterEach(() => vi.useRealTimers());

test('page and test share AppStorage and a LocalStorage', async () => {
  const storage = new LocalStorage({ name: 'Ann' });
  await renderPage(Index, { storage });
  await press('Add');
  expect(AppStorage.get('count')).toBe(1);
  AppStorage.set('count', 7);
  await screen.findByText('Ann 7');
  await userEvent.type(screen.getByRole('textbox'), 'ie{Enter}');
  expect([storage.get('name'), AppStorage.get('submitted')]).toEqual(['Annie', 'Annie']);
  await fireEvent.click(button('Add'));
  screen.getByText('Annie 8');
});

test("it has its project's resources", async () => {
  const { context, container } = await renderPage(Index);
  screen.getByText('Hello');
  expect(container.innerHTML).toContain('media/logo.svg');
  expect(new TextDecoder().decode(await context.resourceManager.getRawFileContent('note.txt'))).toBe('raw');
  context.getApplicationContext().setLanguage('zh');
  await screen.findByText('你好');
});

test('the router and the route map work, and roles pass over what is covered', async () => {
  const { back } = await renderPage(Index);
  expect([button('Gone'), button('Close')]).toEqual([null, null]);
  for (const [name, shown] of [
    ['Next', 'Second 1'],
    ['Route', 'Far away'],
  ]) {
    await press(name);
    await screen.findByText(shown);
    expect(button('Add')).toBeNull();
    await back();
    expect([screen.queryByText(shown), button('Add')]).toEqual([null, expect.anything()]);
  }
});

test.each([1, 2])("with resetModules, a module's top level runs for test %i", async (id) => {
  vi.resetModules();
  await renderPage(second, { params: { id } });
  screen.getByText(`Second ${id}`);
  await press('visits 5, taps 0');
  screen.getByText('visits 5, taps 1');
});

test("without it, a module's LocalStorage still redraws after resetStores", async () => {
  await renderPage(second);
  await press(/taps 1/);
  screen.getByText(/taps 2/);
});

test('controls, tabs and a lazy list work in a page outside any project', async () => {
  await renderPage(import('./Controls.ets'));
  await userEvent.click(screen.getByRole('checkbox'));
  await userEvent.selectOptions(screen.getByRole('combobox'), 'Blue');
  screen.getByText('true Blue');
  await userEvent.click(screen.getByRole('tab', { name: 'Rows' }));
  await screen.findByRole('button', { name: 'row 3' });
  expect([screen.queryByRole('checkbox'), screen.queryByText('row 999')]).toEqual([null, null]);
});

test('frames need no fake timer to be moved, and toasts and timers follow it', async () => {
  vi.useFakeTimers();
  const user = userEvent.setup({ delay: null });
  const { unmount } = await renderPage(Index);
  for (const name of ['Add', 'Later', 'Toast']) await user.click(button(name));
  screen.getByText('nobody 1');
  expect(screen.getByRole('status').textContent).toBe('Saved');
  await vi.advanceTimersByTimeAsync(60_000);
  screen.getByText('nobody 11');
  expect(screen.queryByText('Saved')).toBeNull();
  await user.click(button('Toast'));
  unmount();
  expect(vi.getTimerCount()).toBe(0);
});

test('a page that never comes to rest does not hang the test', async () => {
  await renderPage(import('./Restless.ets'));
  screen.getByText('restless');
});

test.each([
  ['unmount', (page) => page.unmount()],
  ['terminateSelf', (page) => page.context.terminateSelf()],
  ['the next renderPage', () => renderPage(second)],
])('%s ends the page, and leaves the links of the test', async (_, end) => {
  const link = AppStorage.setAndLink('gone', false);
  const page = await renderPage(Index);
  await end(page);
  expect([link.get(), page.container.isConnected]).toEqual([true, false]);
});

test('resetStores ends the page in its own stores', async () => {
  const { container } = await renderPage(Index);
  resetStores();
  expect([AppStorage.has('gone'), container.isConnected]).toEqual([false, false]);
});

describe('errors', () => {
  test('one in the first build rejects', async () => {
    AppStorage.setOrCreate('count', -1);
    await expect(renderPage(Index)).rejects.toThrow('aboutToAppear in Index threw: bad start');
  });

  test('FAILS by a handler', async () => {
    await renderPage(Index);
    await press('Throw');
  });

  test('one that onError hears fails nothing', async () => {
    const heard = vi.fn();
    onError(heard);
    await renderPage(Index);
    await press('Throw');
    expect(heard).toHaveBeenCalledOnce();
  });

  test('startAbility says that there is no app', async () => {
    const { context } = await renderPage(Index);
    await expect(context.startAbility({ abilityName: 'Other' })).rejects.toThrow('renderPage starts none');
  });

  test.each([
    ['has no @Entry', () => renderPage(import('./entry/src/main/ets/Far.ets'))],
    ['not its struct', async () => renderPage((await second()).Second)],
    ['must be a module', () => renderPage('pages/Index')],
    ['must be a LocalStorage', () => renderPage(Index, { storage: {} })],
    ['as an option', () => renderPage(Index, new LocalStorage())],
    ['no option "param"', () => renderPage(Index, { param: {} })],
    [
      'Await it first',
      () => Promise.allSettled([renderPage(Index), renderPage(Index)]).then(([{ reason }]) => Promise.reject(reason)),
    ],
  ])('misuse is told: %s', (message, misuse) => expect(misuse()).rejects.toThrow(message));
});

describe('outside a test', () => {
  let error: Error;
  beforeAll(async () => {
    error = await renderPage(Index).catch((error) => error);
  });
  test('it says where it belongs', () => expect(error.message).toContain('in the test or in beforeEach'));
});

test('menus, sheets and dialogs are found by their roles', async () => {
  await renderPage(() => import('./entry/src/main/ets/pages/Asking.ets'));
  await press('none');
  await userEvent.click(screen.getByRole('menuitem', { name: 'Edit' }));
  await press('Delete');
  screen.getByRole('alertdialog', { name: 'Sure?' });
  await press('Yes');
  await userEvent.keyboard('{Escape}');
  expect([screen.queryByRole('dialog'), button('yes').closest('[inert]')]).toEqual([null, null]);
});

test('an animation shows its end state at once, and fake timers bring its onFinish', async () => {
  await renderPage(() => import('./Animated.ets'));
  vi.useFakeTimers();
  await fireEvent.click(button('Go'));
  await vi.advanceTimersByTimeAsync(499);
  expect([screen.queryByText(/removed|finished/), button('hidden')]).toEqual([null, null]);
  await vi.advanceTimersByTimeAsync(1);
  screen.getByText('finished');
  await fireEvent.click(screen.getByRole('tab', { name: 'Page 2' }));
  await vi.advanceTimersByTimeAsync(0);
  screen.getByText('page 1');
  expect(button('first')).toBe(null);
});

test('pickers and sidebars work with no layout', async () => {
  await renderPage(() => import('./entry/src/main/ets/pages/Choosing.ets'));
  await fireEvent.keyDown(screen.getByRole('spinbutton'), { key: 'ArrowDown' });
  await press('Next day');
  await press('Sidebar');
  screen.getByText('M 2');
  screen.getByText('mark');
  expect([button('In the bar'), button('Next month')]).toEqual([null, null]);
  await press('01/02/2024');
  await press('Friday, January 5, 2024');
  screen.getByText('M 5');
});

test('a page with a Canvas and other media renders, and draws nothing', async () => {
  await renderPage(await import('./Media.ets'));
  await screen.findByText('0 0');
  expect(screen.getByRole('img', { name: 'Add' }).getAttribute('src')).toMatch(/sys.media.ohos_ic_public_add.svg$/);
  screen.getByRole('img', { name: 'Star' });
});
