import { AppStorage } from 'arkstage';
import { startApp } from 'arkstage/host';
import worker from './Counter.ts?ability';

const app = await startApp({ bundleName: 'sizes', abilities: { Counter: { worker } } });
await app.startAbility({ abilityName: 'Counter' });
document.title = `${AppStorage.get('count')}`;
