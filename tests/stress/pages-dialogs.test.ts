import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { pageV1 } from '../pages/support/sources.ts';
import { MODULE, moduleWith } from '../support/projects.ts';
import { siteWith } from './support/pages.ts';

const open = siteWith(
  {
    Dialogs: `import { promptAction, router } from '@kit.ArkUI'
      @CustomDialog struct Rename {
        controller?: CustomDialogController
        @Link name: string
        build() { Column() {
          Text('New name'); TextInput({ text: $$this.name })
          Button('Toast').onClick(() => promptAction.showToast({ message: 'said', duration: 9000, alignment: Alignment.Center }))
          Button('Leave').onClick(() => router.pushUrl({ url: 'pages/Menus' }))
          Button('Ask').onClick(() => { promptAction.showDialog({ title: 'Sure?', buttons: [{ text: 'Yes', color: '#000' }] }).then(() => this.controller.close()) })
        } }
      }
      @CustomDialog struct Plain { build() { Text('plain').width('50%').height('25%') } }
      ${pageV1(
        `@State name: string = 'old'; @State cancels: number = 0
         rename: CustomDialogController = new CustomDialogController({ builder: Rename({ name: $name }), cancel: () => this.cancels++ })
         show(options) { new CustomDialogController({ builder: Plain(), ...options }).open() }`,
        `Text(this.name + ' ' + this.cancels); Button('Rename').onClick(() => this.rename.open())
         Button('Window').onClick(() => getContext().startAbility({ abilityName: 'Main' }))
         Button('Bare').onClick(() => this.show({ customStyle: true, alignment: DialogAlignment.BottomEnd, offset: { dx: -10, dy: -20 }, autoCancel: false }))
         Button('Sized').onClick(() => this.show({ width: 200, height: 100, alignment: DialogAlignment.Bottom, isModal: false }))`,
      )}`,
    Menus: pageV1(
      `@State last: string = 'none'; @State isPinned: boolean = false; @State hasHint: boolean = false
       @Builder more() { Menu() { MenuItem({ content: 'Mail' }).onClick(() => this.last = 'mail') } }
       @Builder menu() { Menu() {
         MenuItem({ content: 'Off' }).enabled(false)
         MenuItem({ content: 'Pin' }).selectIcon(true).selected($$this.isPinned)
         MenuItem({ content: 'Share', builder: this.more() })
       } }`,
      `Text(this.last + ' ' + this.isPinned + ' ' + this.hasHint)
       Button('Sort').bindMenu([{ value: 'Name', action: () => this.last = 'name' }, { value: 'Date', action: () => this.last = 'date' }])
       Text('Row').padding(20).onClick(() => this.last = 'clicked').bindContextMenu(this.menu(), ResponseType.LongPress)
       Button('Hint').position({ x: 320, y: 550 }).onClick(() => this.hasHint = true)
         .bindPopup($$this.hasHint, { message: 'A hint that is too long to fit beside its button', mask: false })`,
    ),
    Rows: `import { router } from '@kit.ArkUI'
      ${pageV1(
        "@State rows: string[] = ['a', 'b']; aboutToAppear() { AlertDialog.show({ message: 'Welcome' }) }",
        `ForEach(this.rows, (row: string) => {
           Button(row).onClick(() => AlertDialog.show({ message: 'Row ' + row, autoCancel: false, buttons: [
             { value: 'Delete', action: () => { this.rows.shift() } },
             { value: 'Leave', action: () => { router.pushUrl({ url: 'pages/Sheets' }) } },
           ] }))
         })`,
      )}`,
    Hiding: pageV1(
      '@State look: Visibility = Visibility.Visible',
      `Button('Ask').visibility(this.look).onClick(() => AlertDialog.show({
         message: 'Sure?', confirm: { value: 'Hide', action: () => { this.look = Visibility.None } } }))`,
    ),
    Sheets: pageV1(
      "@State isOpen: boolean = false; @State rest: number = 0; @Builder content() { Text('inside').height('100%') }",
      `Text(this.isOpen + ' ' + this.rest)
       Button('Open').onClick(() => this.isOpen = true)
         .bindSheet($$this.isOpen, this.content(), { title: { title: 'Packing' }, detents: [200, 400], onDetentsDidChange: (height) => this.rest = height })`,
    ),
  },
  { [MODULE]: moduleWith('', "launchType: 'multiton'") },
);

const focusOf = (page) => page.evaluate(() => document.activeElement.textContent || document.activeElement.tagName);
const keys = async (page, ...names: string[]) => {
  for (const name of names) await page.keyboard.press(name);
};
/** Where it comes to rest. */
async function boxOf(locator) {
  await locator.evaluate(() => Promise.allSettled(document.getAnimations().map(({ finished }) => finished)));
  return locator.boundingBox();
}

test('a dialog takes, keeps and returns the focus, and closes on Escape, the mask and either Back', async ({
  browser,
}) => {
  const { page, press, see } = await open(browser, 'Dialogs');
  const dialog = page.getByRole('dialog', { name: 'New name' });
  await page.getByRole('button', { name: 'Rename' }).focus();
  await keys(page, 'Enter');
  await expect.poll(() => focusOf(page)).toBe('INPUT');
  await dialog.getByRole('textbox').fill('new');
  await keys(page, 'Shift+Tab');
  expect(await focusOf(page)).toBe('Ask');
  await keys(page, 'Enter');
  await page.getByRole('alertdialog', { name: 'Sure?' }).waitFor();
  // The promise's rejection is not caught, and must not show as a failure.
  await keys(page, 'Escape');
  await expect.poll(() => focusOf(page)).toBe('Ask');
  await keys(page, 'Tab');
  expect(await focusOf(page)).toBe('INPUT');
  await keys(page, 'Escape');
  await see('new 1');
  expect([await focusOf(page), await page.locator('.ark-failure').count()]).toEqual(['Rename', 0]);

  const ways = [() => page.mouse.click(5, 630), () => page.getByLabel('Back').click()];
  for (const [index, close] of ways.entries()) {
    await press('Rename');
    await dialog.waitFor();
    await close();
    await see(`new ${index + 2}`);
  }
});

test.for(['no-preference', 'reduce'] as const)(
  'the focus stays in the window when what opened a dialog has gone or is covered (motion: %s)',
  async (reducedMotion, { browser }) => {
    const { page, see, text } = await open(browser, 'Rows');
    const enter = (name: string) => page.getByRole('button', { name, exact: true }).press('Enter');
    const closed = () => page.getByRole('alertdialog').waitFor({ state: 'detached' });
    await page.emulateMedia({ reducedMotion });
    await see('Welcome');
    await keys(page, 'Escape');
    await closed();
    expect(await focusOf(page)).toBe('ab');

    await enter('a');
    await see('Row a');
    await keys(page, 'Escape');
    await closed();
    expect(await focusOf(page)).toBe('a');
    await enter('a');
    await enter('Delete');
    await closed();
    expect(await focusOf(page)).toBe('b');

    await enter('b');
    await enter('Leave');
    await text('Open').waitFor();
    await closed();
    expect(await focusOf(page)).toBe('false 0Open');
  },
);

test('the focus goes to the page when the frame that closes a dialog hides what opened it', async ({ browser }) => {
  const { page } = await open(browser, 'Hiding');
  for (const name of ['Ask', 'Hide']) await page.getByRole('button', { name, exact: true }).press('Enter');
  await page.locator('.ark-Dialog').waitFor({ state: 'detached' });
  expect(await page.evaluate(() => document.activeElement.className)).toBe('ark ark-Page');
});

test("the browser's Back closes a dialog, and a page that opens under one is blocked too", async ({ browser }) => {
  const { page, press, see, text } = await open(browser, 'Dialogs');
  await press('Rename');
  await press('Leave');
  await see('Sort');
  const isBlocked = () => text('Sort').evaluate((element) => element.closest('[inert]') !== null);
  expect(await isBlocked()).toBe(true);
  await press('Toast');
  const isOnTop = await text('said').evaluate((toast) => {
    const { x, y } = toast.getBoundingClientRect();
    toast.style.pointerEvents = 'auto';
    return document.elementFromPoint(x + 20, y + 10) === toast;
  });
  await page.evaluate(() => history.back());
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  expect([isOnTop, await isBlocked()]).toEqual([true, false]);
});

test('a dialog blocks only its own window', async ({ browser }) => {
  const { page, press, see } = await open(browser, 'Dialogs', { width: 800, height: 640 });
  const [first, second] = [0, 1].map((index) => page.locator('.ark-window').nth(index));
  await press('Window');
  await second.getByText('Menus').waitFor();
  await press('Rename');
  await first.getByRole('dialog').waitFor();
  await second.getByText('Menus').click();
  await second.getByText('Sort').click();
  await second.getByRole('menu').waitFor();
  await keys(page, 'Escape');
  await second.getByRole('menu').waitFor({ state: 'detached' });
  await first.getByRole('textbox').fill('still');
  await see('still 0');

  await keys(page, 'Escape');
  await see('still 1');
  await press('Bare');
  await see('plain');
  await second.getByText('Row').click();
  await page.mouse.click(5, 300);
  await keys(page, 'Escape');
  await first.getByRole('dialog').waitFor({ state: 'detached' });
});

test('a dialog stands where its options say', async ({ browser }) => {
  const { page, press, text } = await open(browser, 'Dialogs');
  await press('Bare');
  await text('plain').waitFor();
  await page.mouse.click(5, 100);
  expect(await boxOf(text('plain'))).toEqual({ x: 190, y: 470, width: 200, height: 150 });
  await keys(page, 'Escape');
  await text('plain').waitFor({ state: 'detached' });
  await press('Sized');
  expect(await boxOf(page.getByRole('dialog'))).toEqual({ x: 100, y: 524, width: 200, height: 100 });
  await press('Rename');
  await page.getByRole('dialog', { name: 'New name' }).waitFor();
});

test('menus work by keyboard and by a long press, and a popup stays inside its window', async ({ browser }) => {
  const { page, press, see, text } = await open(browser, 'Menus');
  await page.getByRole('button', { name: 'Sort' }).focus();
  await keys(page, 'Enter');
  await page.getByRole('menu', { name: 'Sort' }).waitFor();
  await keys(page, 'ArrowDown', 'Enter');
  await see('date false false');
  expect(await focusOf(page)).toBe('Sort');

  await text('Row').hover();
  await page.mouse.down();
  await page.getByRole('menuitemcheckbox', { name: 'Pin', checked: false }).waitFor();
  await page.mouse.up();
  await keys(page, 'Enter');
  await see('date true false');
  await text('Pin').waitFor({ state: 'detached' });
  await text('Row').click({ button: 'right' });
  await page.getByRole('menuitemcheckbox', { name: 'Pin', checked: true }).waitFor();
  await keys(page, 's', 'ArrowRight', 'Escape');
  expect([await focusOf(page), await text('Mail').count()]).toEqual(['Share', 0]);
  await keys(page, 'ArrowRight', 'Enter');
  await see('mail true false');

  const devtools = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
  const row = await text('Row').boundingBox();
  await page.evaluate(() => addEventListener('touchend', (event) => (globalThis.isTap = !event.defaultPrevented)));
  await touch('touchStart', { x: row.x + 5, y: row.y + 5 });
  await page.getByRole('menu').waitFor();
  await touch('touchEnd');
  await expect.poll(() => page.evaluate(() => globalThis.isTap)).toBe(false);
  await keys(page, 'Escape');

  await press('Hint');
  const { x, y, width, height } = await boxOf(page.getByRole('alert').filter({ hasText: 'A hint' }));
  expect([x >= 8, Math.round(x + width), Math.round(y + height)]).toEqual([true, 392, 574]);
  await press('Row');
  await see('clicked true false');
});

test('a sheet is dragged between its detents and away, and is centred in a wide window', async ({ browser }) => {
  const { page, press, see } = await open(browser, 'Sheets');
  const sheet = page.getByRole('dialog', { name: 'Packing' });
  const dragTo = async (to: number) => {
    const { y } = await boxOf(sheet);
    await page.mouse.move(200, y + 8);
    await page.mouse.down();
    await page.mouse.move(200, to, { steps: 3 });
    await page.mouse.up();
  };
  await press('Open');
  await see('true 200');
  await dragTo(300);
  await see('true 400');
  await sheet.getByLabel('Resize').press('Enter');
  await see('true 200');
  await dragTo(620);
  await see('false 200');

  await page.setViewportSize({ width: 800, height: 640 });
  await press('Open');
  expect(await boxOf(sheet)).toEqual({ x: 160, y: 180, width: 480, height: 320 });
  await sheet.getByLabel('Close').click();
  await see('false 200');
});
