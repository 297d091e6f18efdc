import { onError } from 'arkstage';
import { type App, startApp } from 'arkstage/host';
import { mountInspector } from 'arkstage/inspector';
import type BoardAbility from './ability/BoardAbility.ts';
import boardWorker from './ability/BoardAbility.ts?ability';
import { find } from './page/dom.ts';
import { showNews, showProblem } from './page/messages.ts';
import { Panel } from './page/panel.ts';
import { RaceCard } from './page/race-card.ts';
import racerWorker from './race/RacerAbility.ts?ability';

const container = find(document, '#abilities');
const startButton = find<HTMLButtonElement>(document, '#start');
let started = 0;

async function startBoard(app: App): Promise<void> {
  const title = `Ability ${++started}`;
  const ability = await app.startAbility<BoardAbility>({ abilityName: 'Board' });
  new Panel(find(container, `[data-instance="${ability.id}"]`), ability, title);
  ability.ended.then(({ why }) => {
    showNews(`${title} has ended. ${why}`);
    // Its window may have taken the keyboard's focus with it.
    if (document.activeElement === document.body) startButton.focus({ preventScroll: true });
  });
}

async function main(): Promise<void> {
  const app = await startApp({
    bundleName: 'com.example.demo',
    abilities: {
      Board: { worker: boardWorker, launchType: 'multiton' },
      Racer: { worker: racerWorker, launchType: 'multiton' },
    },
    container,
  });
  mountInspector(app, find(document, '#inspector'));
  startButton.addEventListener('click', () => startBoard(app).catch(showProblem));
  startButton.disabled = false;
  new RaceCard(find(document, '#race'), app);
  await Promise.all([startBoard(app), startBoard(app)]);
}

onError(showProblem);
main().catch(showProblem);
