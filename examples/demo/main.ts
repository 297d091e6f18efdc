import { onError } from 'arkstage';
import { startApp } from 'arkstage/host';
import { mountInspector } from 'arkstage/inspector';
import boardWorker from './board/BoardAbility.ets?ability';
import overviewWorker from './board/OverviewAbility.ets?ability';
import racerWorker from './race/RacerAbility.ts?ability';
import { find } from './shell/dom.ts';
import { showProblem } from './shell/problems.ts';
import { RaceCard } from './shell/race-card.ts';
import { followTheme } from './shell/theme.ts';
import { WindowSlot } from './shell/window-slot.ts';

async function main(): Promise<void> {
  const app = await startApp({
    bundleName: 'com.example.board',
    abilities: {
      // One class under two names, so that the windows and the inspector tell them apart.
      'Board A': { worker: boardWorker },
      'Board B': { worker: boardWorker },
      Overview: { worker: overviewWorker },
      Racer: { worker: racerWorker, launchType: 'multiton' },
      // The same class again. The windows are not serial: their changes merge or are transactions, so they need not wait.
      'Serial racer': { worker: racerWorker, launchType: 'multiton', serial: true },
    },
    container: find(document, '#backstage'),
  });
  mountInspector(app, find(document, '#inspector'));
  followTheme(app);

  new WindowSlot(app, { abilityName: 'Board A' }).start();
  new WindowSlot(app, { abilityName: 'Board B', parameters: { hideDone: true } }).start();
  new WindowSlot(app, { abilityName: 'Overview' }).start();
  new RaceCard(app, find(document, '#race'));
}

onError(showProblem);
main().catch(showProblem);
