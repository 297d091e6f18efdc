/** Moves through the page's own entries of the session history, among which a frame's links add theirs. */

let hasHadFrame = false;

export function noteFrame(): void {
  hasHadFrame = true;
}

export function traverse(delta: number): void {
  const navigation = hasHadFrame ? window.navigation : undefined;
  const entry = navigation?.currentEntry && navigation.entries()[navigation.currentEntry.index + delta];
  // These reject if a press of Back comes between, which the caller hears of anyway.
  if (entry) Promise.allSettled(Object.values(navigation.traverseTo(entry.key)));
  else history.go(delta);
}
