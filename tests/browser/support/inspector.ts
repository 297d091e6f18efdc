/** The inspector, as a person finds their way in it. */

/** For `run`. The panel goes into `kept.holder`, and `kept.unmount` removes it. */
export async function mount({ app, kept, loadInspector }) {
  kept.holder = document.body.appendChild(document.createElement('div'));
  kept.unmount = (await loadInspector()).mountInspector(app, kept.holder);
}

export function inspectorIn({ page }, index = 0) {
  const panel = page.getByRole('region', { name: 'Inspector' }).nth(index);
  const texts = async (locator) => (await locator.allTextContents()).map((text) => text.replace(/\s+/g, ' ').trim());
  const row = (label: string) =>
    panel.getByRole('treeitem').filter({ has: page.locator('.key').getByText(label, { exact: true }) });
  const press = (name: string) => panel.getByRole('button', { name, exact: true }).click();
  const input = panel.getByRole('textbox');
  return {
    panel,
    row,
    press,
    input,
    status: () => panel.locator('header').innerText(),
    contexts: async () => (await texts(panel.getByRole('listitem'))).map((text) => text.replace(/ Kill$/, '')),
    rows: () => texts(panel.locator('.line')),
    lanes: () => texts(panel.locator('.lane .name')),
    marks: (lane: string) =>
      panel
        .getByRole('group', { name: lane, exact: true })
        .getByRole('option')
        .evaluateAll((marks) => marks.map((mark) => mark.ariaLabel)),
    counts: () => texts(panel.locator('.change-count, .lost-count')),
    details: () => panel.getByRole('group', { name: 'Details' }).innerText(),
    async open(...labels: string[]) {
      for (const label of labels) await row(label).last().locator('.key').click();
    },
    async edit(path: string, text: string) {
      await press(`Edit ${path}`);
      await input.fill(text);
      await input.press('Enter');
    },
  };
}

/** Has the ability add 1 to `count`, from a read that the page overtakes by making it 10. */
export function loseUpdate(tab, ability) {
  return Promise.all([
    tab.run(async ({ AppStorage, when }) => {
      await when(() => AppStorage.has('next'));
      AppStorage.set('count', AppStorage.get('next'));
      AppStorage.delete('next');
    }),
    ability.run(async ({ AppStorage, when }) => {
      const seen = AppStorage.get('count');
      AppStorage.setOrCreate('next', 10);
      await when(() => !AppStorage.has('next'));
      AppStorage.set('count', seen + 1);
    }),
  ]);
}
