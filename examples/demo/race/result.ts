export const RACERS = 4;
export const ADDITIONS = 250;
export const EXPECTED = RACERS * ADDITIONS;

export function formatNumber(value: number): string {
  return value.toLocaleString('en');
}

/** Goes by the totals alone, since a plain round may be lucky. */
export function explain(plainTotal: number, transactionTotal: number): string {
  if (transactionTotal !== EXPECTED) {
    return `Transactions should always reach ${formatNumber(EXPECTED)}, so this result is a bug in arkstage.`;
  }
  if (plainTotal === EXPECTED) {
    return 'Plain writes lost nothing this time, because no two overlapped. Only transactions guarantee it.';
  }
  return `Plain writes lost ${formatNumber(EXPECTED - plainTotal)} by overwriting each other. Transactions lost none.`;
}
