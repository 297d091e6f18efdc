export interface PageEvents {
  /** Its scripts and its workers are about to stand still. */
  freezing(isCached: boolean): void;
  /** It goes into the back/forward cache, and may never return. */
  cached(): void;
  restored(): void;
  closing(): void;
}

/** Returns a function that stops listening. */
export function followPage({ freezing, cached, restored, closing }: PageEvents): () => void {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  let isCached = false;
  const hide = ({ persisted }: PageTransitionEvent): void => {
    isCached = persisted;
    if (persisted) cached();
    else closing();
  };
  const show = ({ persisted }: PageTransitionEvent): void => {
    isCached = false;
    if (persisted) restored();
  };
  window.addEventListener('pagehide', hide, options);
  window.addEventListener('pageshow', show, options);
  document.addEventListener('freeze', () => freezing(isCached), options);
  return () => listening.abort();
}

export function isPrerendering(): boolean {
  return Reflect.get(document, 'prerendering') === true;
}

/** Resolves when the user goes to a page that is being prerendered. */
export function activation(): Promise<unknown> {
  return new Promise((resolve) => document.addEventListener('prerenderingchange', resolve, { once: true }));
}
