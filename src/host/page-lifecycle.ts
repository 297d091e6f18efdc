export interface PageEvents {
  /** Its scripts and its workers are about to stand still. */
  freezing(): void;
  /** It goes into the back/forward cache, and may never return. */
  cached(): void;
  restored(): void;
  closing(): void;
}

/** Returns a function that stops listening. */
export function followPage({ freezing, cached, restored, closing }: PageEvents): () => void {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  document.addEventListener('freeze', freezing, options);
  window.addEventListener('pagehide', ({ persisted }) => (persisted ? cached() : closing()), options);
  window.addEventListener('pageshow', ({ persisted }) => persisted && restored(), options);
  return () => listening.abort();
}
