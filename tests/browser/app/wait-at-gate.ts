/** Blocks the thread, so that it hears from nobody, until the test opens the gate of support/gate.ts. */
export function waitAtGate(url) {
  const request = new XMLHttpRequest();
  // Not GET, which Chromium's cache would queue behind another for the same URL.
  request.open('POST', url, false);
  request.send();
}
