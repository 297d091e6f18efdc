import { startApp } from 'arkstage/host';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import type Crowd from './Crowd.ts';
import worker from './Crowd.ts?ability';
import { Poll } from './Poll.tsx';

const app = await startApp({ bundleName: 'com.example.poll', abilities: { Crowd: { worker } } });
const crowd = await app.startAbility<Crowd>({ abilityName: 'Crowd' });

createRoot(document.querySelector('main') as HTMLElement).render(
  <StrictMode>
    <Poll crowd={crowd.remote} />
  </StrictMode>,
);
