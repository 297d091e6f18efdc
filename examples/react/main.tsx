import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Root } from './Root.tsx';

createRoot(document.querySelector('main') as HTMLElement).render(
  <StrictMode>
    <Root />
  </StrictMode>,
);
