const NUMBERS = new Intl.NumberFormat('en');

export function formatNumber(number: number): string {
  return NUMBERS.format(number);
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** The local time of day, to the millisecond. */
export function formatTime(at: number): string {
  const date = new Date(at);
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, '0')}`;
}
