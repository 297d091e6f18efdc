/** Runs in a page. See ../site/mortal-hub.js. */
export function killHub(_, bundleName) {
  const orders = new BroadcastChannel(`mortal:${bundleName}`);
  orders.postMessage('die');
  return new Promise((dying) => orders.addEventListener('message', () => dying(orders.close())));
}
