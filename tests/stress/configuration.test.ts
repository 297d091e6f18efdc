import { expect } from 'vitest';
import { hooked } from '../browser/app/hooks.ts';
import { test } from '../browser/support/browser.ts';

// As a configuration numbers them. Environment's `colorMode` key has them the other way round.
const [NOT_SET, DARK, LIGHT] = [-1, 0, 1];

/** Starts an ability that keeps what `onConfigurationUpdate` and an 'environment' listener are told. */
function startListener(tab) {
  const onCreate = ({ ability, Environment, kept }) => {
    const keys = ['colorMode', 'languageCode', 'layoutDirection', 'fontScale'];
    Environment.envProps(keys.map((key) => ({ key, defaultValue: 'unknown' })));
    Object.assign(kept, { updates: [], heard: [] });
    kept.listener = ability.context
      .getApplicationContext()
      .on('environment', { onConfigurationUpdated: (config) => kept.heard.push({ ...config, locale: undefined }) });
  };
  const onConfigurationUpdate = ({ ability, kept }, [config]) =>
    kept.updates.push({ ...config, locale: undefined, ownColorMode: ability.context.config.colorMode });
  return tab.start('Multiton', hooked({ onCreate, onConfigurationUpdate }));
}

/** Opens a light, English tab, whose stage keeps what it is told in `kept.updates`. */
async function openTab(browser) {
  browser.options = { locale: 'en-GB', colorScheme: 'light', viewport: { width: 800, height: 600 } };
  const tab = await browser.open();
  await tab.run(async ({ AbilityStage, kept, start }) => {
    kept.updates = [];
    class Stage extends AbilityStage {
      onConfigurationUpdate(config) {
        kept.updates.push({ ...config, locale: undefined, ownColorMode: this.context.config.colorMode });
      }
    }
    await start({ stage: Stage });
  });
  return tab;
}

/** The configuration of a tab or an ability. */
const configOf = (context) =>
  context.run(({ ability, app }) => {
    const { config } = app ?? ability.context;
    return { ...config, locale: config.locale.baseName };
  });
const keysOf = (context) =>
  context.run(({ AppStorage, Environment }) =>
    Object.fromEntries(Environment.keys().map((key) => [key, AppStorage.get(key)])),
  );
const updatesOf = (context) => context.run(({ kept }) => kept.updates);
const heardBy = (ability) => ability.run(({ kept }) => kept.heard);

async function setBrowserLanguage({ page }, language: string) {
  await page.evaluate((language) => {
    Object.defineProperty(navigator, 'language', { value: language, configurable: true });
    Object.defineProperty(navigator, 'languages', { value: [language], configurable: true });
    dispatchEvent(new Event('languagechange'));
  }, language);
}

test('a change of colour scheme reaches everything that can hear of it, once', async ({ browser }) => {
  const tab = await openTab(browser);
  const [behind, inFront] = [await startListener(tab), await startListener(tab)];
  expect(await configOf(inFront)).toMatchObject({
    language: 'en',
    locale: 'en-GB',
    colorMode: LIGHT,
    direction: 1,
    screenDensity: 160,
    fontSizeScale: 1,
    fontWeightScale: 1,
  });
  expect(await configOf(tab)).toEqual(await configOf(inFront));
  expect(await keysOf(tab)).toEqual({ colorMode: 0, languageCode: 'en', layoutDirection: 0, fontScale: 1 });

  await tab.page.emulateMedia({ colorScheme: 'dark' });
  await tab.run(({ app, when }, dark) => when(() => app.config.colorMode === dark), DARK);

  for (const context of [tab, behind, inFront]) {
    await expect
      .poll(() => updatesOf(context))
      .toMatchObject([{ colorMode: DARK, ownColorMode: DARK, language: 'en' }]);
    await expect.poll(() => keysOf(context)).toMatchObject({ colorMode: 1 });
  }
  expect(await heardBy(inFront)).toMatchObject([{ colorMode: DARK }]);
  expect(await configOf(await tab.start())).toMatchObject({ colorMode: DARK });

  await inFront.run(({ ability, kept }) => ability.context.getApplicationContext().off('environment', kept.listener));
  await tab.page.emulateMedia({ colorScheme: 'light' });
  await expect.poll(() => updatesOf(inFront)).toHaveLength(2);
  await expect.poll(() => heardBy(behind)).toHaveLength(2);
  expect(await heardBy(inFront)).toHaveLength(1);
  expect(tab.errors).toEqual([]);
});

test('language, text direction, orientation and font size follow the browser', async ({ browser }) => {
  const tab = await openTab(browser);
  const ability = await startListener(tab);

  await setBrowserLanguage(tab, 'ar-EG');
  await expect.poll(() => configOf(ability)).toMatchObject({ language: 'ar', locale: 'ar-EG' });
  await expect.poll(() => keysOf(ability)).toMatchObject({ languageCode: 'ar', layoutDirection: 1 });

  await tab.run(() => document.documentElement.setAttribute('dir', 'ltr'));
  await expect.poll(() => keysOf(ability)).toMatchObject({ languageCode: 'ar', layoutDirection: 0 });
  await tab.run(() => document.documentElement.removeAttribute('dir'));
  await expect.poll(() => keysOf(ability)).toMatchObject({ layoutDirection: 1 });

  await tab.page.setViewportSize({ width: 400, height: 600 });
  await expect.poll(() => configOf(ability)).toMatchObject({ direction: 0 });

  const devtools = await browser.context.newCDPSession(tab.page);
  await devtools.send('Page.setFontSizes', { fontSizes: { standard: 24 } });
  await expect.poll(() => configOf(ability)).toMatchObject({ fontSizeScale: 1.5 });
  await expect.poll(() => keysOf(ability)).toMatchObject({ fontScale: 1.5 });

  expect(await configOf(tab)).toEqual(await configOf(ability));
  expect(await updatesOf(ability)).toMatchObject([
    { language: 'ar', direction: 1, fontSizeScale: 1 },
    { language: 'ar', direction: 0, fontSizeScale: 1 },
    { language: 'ar', direction: 0, fontSizeScale: 1.5 },
  ]);
  // The stage is not told that the screen turned.
  expect(await updatesOf(tab)).toMatchObject([{ language: 'ar', fontSizeScale: 1 }, { fontSizeScale: 1.5 }]);
  expect((await heardBy(ability)).at(-1)).toMatchObject({ language: 'ar', fontSizeScale: 1.5 });
});

test("an ability's colour mode beats the application's, which beats the browser's", async ({ browser }) => {
  const tab = await openTab(browser);
  const [a, b] = [await startListener(tab), await startListener(tab)];
  const modes = () => Promise.all([tab, a, b].map(async (context) => (await configOf(context)).colorMode));
  const setOwn = (mode) =>
    a.run(({ ability: { context } }, mode) => {
      context.setColorMode(mode);
      return context.config.colorMode;
    }, mode);
  const setForApp = (mode) =>
    b.run(({ ability }, mode) => ability.context.getApplicationContext().setColorMode(mode), mode);

  await setForApp(DARK);
  await expect.poll(modes).toEqual([DARK, DARK, DARK]);
  await expect.poll(() => keysOf(tab)).toMatchObject({ colorMode: 1 });

  expect(await setOwn(LIGHT)).toBe(LIGHT);
  expect(await modes()).toEqual([DARK, LIGHT, DARK]);
  expect(await setOwn(NOT_SET)).toBe(DARK);

  await setOwn(DARK);
  await setForApp(NOT_SET);
  await expect.poll(modes).toEqual([LIGHT, DARK, LIGHT]);

  await tab.page.emulateMedia({ colorScheme: 'dark' });
  await expect.poll(modes).toEqual([DARK, DARK, DARK]);
  await tab.run(({ app }, colorMode) => app.setConfiguration({ colorMode }), LIGHT);
  await expect.poll(modes).toEqual([LIGHT, DARK, LIGHT]);
  expect((await updatesOf(a)).map(({ colorMode }) => colorMode)).toEqual([DARK, LIGHT, DARK]);
});

test('a language or font scale that the app chose stops following the browser, in every tab', async ({ browser }) => {
  const [tab, otherTab] = [await openTab(browser), await openTab(browser)];
  const listener = await startListener(tab);
  const onCreate = ({ ability: { context }, kept }) => {
    context.getApplicationContext().setLanguage('he');
    context.getApplicationContext().setFontSizeScale(2);
    kept.atOnce = [context.config.language, context.config.fontSizeScale];
  };

  const chooser = await tab.start('Singleton', hooked({ onCreate }));
  expect(await chooser.run(({ kept }) => kept.atOnce)).toEqual(['he', 2]);
  await expect.poll(() => keysOf(listener)).toMatchObject({ languageCode: 'he', layoutDirection: 1, fontScale: 2 });

  await setBrowserLanguage(tab, 'fr-FR');
  await tab.page.emulateMedia({ colorScheme: 'dark' });
  await expect.poll(() => configOf(listener)).toMatchObject({ colorMode: DARK, language: 'he', fontSizeScale: 2 });

  await tab.run(({ app }) => app.setConfiguration({ language: 'zh-Hans' }));
  await expect.poll(() => configOf(chooser)).toMatchObject({ language: 'zh-Hans', fontSizeScale: 2 });
  await expect.poll(() => keysOf(listener)).toMatchObject({ languageCode: 'zh', layoutDirection: 0 });
  await expect.poll(() => configOf(otherTab)).toMatchObject({ language: 'zh-Hans', fontSizeScale: 2 });

  const fromPage = await tab.run(({ app, failureOf }) => {
    const choices = [
      undefined,
      { colorMode: 'dark' },
      { language: 'not a tag' },
      { language: 'de', fontSizeScale: -1 },
    ];
    return Promise.all(choices.map((choice) => failureOf(() => app.setConfiguration(choice))));
  });
  const fromAbility = await chooser.run(({ ability: { context }, failureOf }) => {
    const application = context.getApplicationContext();
    return Promise.all([
      failureOf(() => context.setColorMode(5)),
      failureOf(() => application.setColorMode()),
      failureOf(() => application.setLanguage('')),
      failureOf(() => application.setFontSizeScale(Number.NaN)),
    ]);
  });
  expect([...fromPage, ...fromAbility].map(({ code }) => code)).toEqual(Array(8).fill(401));
  expect(await configOf(tab)).toMatchObject({ colorMode: DARK, language: 'zh-Hans', fontSizeScale: 2 });
});

test("'environment' listeners are not told that the screen turned", async ({ browser }) => {
  const tab = await browser.tab();
  const ability = await tab.start();
  await ability.run(({ ability, calls }) =>
    ability.context.getApplicationContext().on('environment', { onConfigurationUpdated: () => calls.push('listener') }),
  );

  await tab.page.setViewportSize({ width: 400, height: 600 });
  await expect.poll(() => ability.run(({ calls }) => calls)).toContain('onConfigurationUpdate');

  expect(await ability.run(({ calls }) => calls)).not.toContain('listener');
});

test('a setting that the app chooses holds in every tab, later ones too', async ({ browser }) => {
  browser.options = { locale: 'en-GB' };
  const [chooser, other] = [await browser.tab(), await browser.tab()];
  await other.run(({ Environment, synced }) => Environment.envProp('languageCode', '') && synced());
  await chooser.run(({ app, synced }) => synced().then(() => synced(app.setConfiguration({ language: 'he' }))));
  await chooser.page.close();

  const look = ({ app, AppStorage, synced }) =>
    synced().then(() => [app.config.language, AppStorage.get('languageCode')]);
  expect(await other.run(look)).toEqual(['he', 'he']);
  expect(await (await browser.tab()).run(look)).toEqual(['he', 'he']);
});

test('a configuration can be stored and returned, and arrives with a locale that works', async ({ browser }) => {
  const tab = await openTab(browser);
  const ability = await tab.start();
  await ability.run(({ ability, AppStorage }) => AppStorage.setOrCreate('config', ability.context.config));
  const seen = await tab.run(({ AppStorage }) => {
    const { locale } = AppStorage.get('config');
    return [locale instanceof Intl.Locale, locale.region, new Intl.DateTimeFormat(locale).resolvedOptions().locale];
  });
  expect(seen).toEqual([true, 'GB', 'en-GB']);
  expect(await ability.run(({ ability }) => ability.context.config)).toMatchObject({ locale: { tag: 'en-GB' } });
});
