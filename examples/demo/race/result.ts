export const RACERS = 4;
export const ADDITIONS = 250;
export const EXPECTED = RACERS * ADDITIONS;

export const METHODS = ['plain', 'transaction', 'serial'] as const;
export type Method = (typeof METHODS)[number];
export type Totals = Record<Method, number>;

export function formatNumber(value: number): string {
  return value.toLocaleString('en');
}

/** `ms` is undefined until the round is over. The spaces in the time do not break, so on a phone it wraps whole. */
export function formatScore(total: number, ms?: number): string {
  const count = `${formatNumber(total)} of ${formatNumber(EXPECTED)}`;
  return ms === undefined ? count : `${count} in\u00a0${(ms / 1000).toFixed(1)}\u00a0s`;
}

/** Goes by the totals alone, since a plain round may be lucky. */
export function explain({ plain, transaction, serial }: Totals): string {
  if (transaction !== EXPECTED) {
    return `Transactions should always reach ${formatNumber(EXPECTED)}, so this result is a bug in arkstage.`;
  }
  if (serial !== EXPECTED) {
    return `Serial handlers should reach ${formatNumber(EXPECTED)}. Unless a worker froze or lost the hub, this is a bug in arkstage.`;
  }
  if (plain === EXPECTED) {
    return 'Plain writes lost nothing this time, because no two overlapped. The other two do not need that luck.';
  }
  return `Plain writes lost ${formatNumber(EXPECTED - plain)} by overwriting each other. Transactions and serial handlers lost none.`;
}
