import { crashBrowser, crashTab } from './crashes.ts';
import { HUB_URL, publishMortalHub } from './mortal-hub.ts';
import { ABILITIES, TABS } from './plan.ts';
import { Witness } from './witness.ts';
import { join, work } from './workload.ts';

/** Taken in turn. The hub dies after one `among` its next so many messages of that kind. */
const HUB_DEATHS = [
  { moment: 'in mid-relay', among: 40, readsDisk: false },
  { moment: 'after an answer', among: 3, readsDisk: true },
  { moment: 'in mid-relay', among: 40, readsDisk: false },
  { moment: 'after an answer', among: 3, readsDisk: true },
  { moment: 'between tasks', among: 1, readsDisk: false },
];

/** The tabs and abilities that are alive, and what has been done to the others. */
export class Fleet {
  tabs = [];
  abilities = [];
  witness: Witness;
  readonly hubKills = [];
  hubsLostWithTabs = 0;
  readonly #browser;
  readonly #mode: string;
  readonly #ledger;
  readonly #url: string;
  readonly #names = new Map();

  constructor(browser, mode: string, ledger, url: string) {
    this.#browser = browser;
    this.#mode = mode;
    this.#ledger = ledger;
    this.#url = url;
  }

  async start() {
    publishMortalHub();
    await this.addTab();
    this.witness = await Witness.open(this.#browser);
    await this.refill();
  }

  nameOf(context): string {
    return this.#names.get(context);
  }

  async addTab() {
    const removeSharedWorker = (page) => page.addInitScript(() => delete globalThis.SharedWorker);
    const tab = await this.#browser.open(this.#mode === 'elected-worker' ? removeSharedWorker : undefined);
    await tab.run(async ({ start }, hubUrl) => void (await start({ hubUrl })), HUB_URL);
    await this.#join(tab, 'tab');
    this.tabs.push(tab);
    return tab;
  }

  async refill() {
    await Promise.all(Array.from({ length: TABS - this.tabs.length }, () => this.addTab()));
    const hosts = this.abilities.map(({ tab }) => tab);
    const load = (tab) => hosts.filter((host) => host === tab).length;
    while (hosts.length < ABILITIES) hosts.push(this.tabs.toSorted((a, b) => load(a) - load(b))[0]);
    await Promise.all(hosts.slice(this.abilities.length).map((tab) => this.#addAbility(tab)));
  }

  /** Unpersisted state lasts only while a page is open, so the last tab has to stay. */
  canSpare(kind: string) {
    return kind === 'hub' || (kind === 'ability' ? this.abilities : this.tabs).length > 1;
  }

  async kill(kind: string, victim: number) {
    if (kind === 'hub') return this.#killHub(victim);
    if (kind === 'ability') return this.#dismiss(this.abilities[victim % this.abilities.length]).kill();
    const hub = await this.witness.hub();
    const tab = this.#dismissTab(this.tabs[victim % this.tabs.length]);
    await (kind === 'tab crashed' ? crashTab(tab) : tab.page.close());
    if ((await this.witness.hub()) !== hub) this.hubsLostWithTabs++;
  }

  async crash() {
    for (const tab of this.tabs) this.#dismissTab(tab);
    await crashBrowser(this.#browser);
  }

  /** Passes on what a tab and its abilities have thrown or logged as errors. */
  collectErrors(tab) {
    for (const error of tab.errors.splice(0)) this.#ledger.problems.push(`${this.nameOf(tab)}: ${error}`);
  }

  async #killHub(victim: number) {
    const { moment, among, readsDisk } = HUB_DEATHS[this.hubKills.length % HUB_DEATHS.length];
    this.hubKills.push(await this.witness.killHub({ moment, count: victim % among, readsDisk }));
  }

  async #addAbility(tab) {
    const ability = await tab.start();
    await this.#join(ability, 'ability');
    await ability.run(work, this.nameOf(ability));
    this.abilities.push(ability);
  }

  #join(context, kind: string) {
    this.#names.set(context, `${kind}${this.#names.size}`);
    return context.run(join, { name: this.nameOf(context), url: this.#url });
  }

  #dismiss(context) {
    this.#ledger.killing(this.nameOf(context));
    this.abilities = this.abilities.filter((each) => each !== context);
    this.tabs = this.tabs.filter((each) => each !== context);
    return context;
  }

  #dismissTab(tab) {
    this.collectErrors(tab);
    for (const ability of this.abilities) if (ability.tab === tab) this.#dismiss(ability);
    return this.#dismiss(tab);
  }
}
