// The page's end of ../support/relay.ts: asks it for orders, and tells it what came of them.
const relay = new URLSearchParams(location.search).get('relay');
const tell = (...event) => fetch(`${relay}/event`, { method: 'POST', body: JSON.stringify(event) });

// Only the app's page has a scope.
globalThis.runInScope ??= (source, argument) => new Function(`return ${source}`)()({}, argument);

async function run({ id, source, argument }) {
  try {
    await tell(id, { value: await globalThis.runInScope(source, argument) });
  } catch (error) {
    await tell(id, { failure: `${error?.code ?? error?.name}: ${error?.message}` });
  }
}

addEventListener('pageshow', async ({ persisted }) => {
  await tell('shown', persisted);
  for (;;) {
    const order = await (await fetch(`${relay}/order`, { method: 'POST' })).json();
    // No request may be left open, since that can keep a page out of the back/forward cache.
    if (order.navigation) return new Function(order.navigation)();
    run(order);
  }
});

addEventListener('error', ({ message }) => tell('problem', message));
addEventListener('unhandledrejection', ({ reason }) => {
  // Closing the tab fails the request for the next order.
  if (!/fetch|Load failed/.test(reason?.message)) tell('problem', String(reason));
});
console.error = (...parts) => tell('problem', parts.join(' '));
