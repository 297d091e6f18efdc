export const RACERS = 4;
export const ADDITIONS = 500;
export const EXPECTED = RACERS * ADDITIONS;

/** What one round measured. */
export interface Result {
  total: number;
  milliseconds: number;
}

export function formatNumber(value: number): string {
  return Math.round(value).toLocaleString('en');
}

/** Goes by the totals alone, since a plain round may be lucky. */
export function explain(plainTotal: number, transactionTotal: number): string {
  if (transactionTotal !== EXPECTED) {
    return `Transactions should always reach ${formatNumber(EXPECTED)}, so this result is a bug in arkstage.`;
  }
  if (plainTotal === EXPECTED) {
    return 'The plain total happens to be right this time, because no two additions overlapped; only transactions guarantee it.';
  }
  return (
    `Plain writes lost ${formatNumber(EXPECTED - plainTotal)} of the additions because abilities overwrote totals ` +
    'they had not seen yet, whereas a transaction runs again if the total it read has changed.'
  );
}
