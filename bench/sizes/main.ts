import { AppStorage, watch } from 'arkstage';
import { startApp } from 'arkstage/host';
import one from './One.ts?ability';
import two from './Two.ts?ability';

const app = await startApp({ bundleName: 'sizes', abilities: { One: { worker: one }, Two: { worker: two } } });
watch(
  () => `${AppStorage.get('One')} ${AppStorage.get('Two')}`,
  (text) => (document.title = text),
);
for (const abilityName of ['One', 'Two']) await (await app.startAbility<{ add(): void }>({ abilityName })).remote.add();
