/**
 * Takes out of `items` what is not needed, first in large pieces and then one by one. `stillFails` answers undefined
 * when it will try no more.
 */
export async function shrink<T>(items: T[], stillFails: (fewer: T[]) => Promise<boolean | undefined>): Promise<T[]> {
  let kept = items;
  for (let size = kept.length; size > 0 && kept.length; ) {
    const before = kept.length;
    // From the end, since to take out a late item leaves all that came before as it was.
    for (let end = kept.length; end > 0; end -= size) {
      const fewer = [...kept.slice(0, Math.max(0, end - size)), ...kept.slice(end)];
      const verdict = await stillFails(fewer);
      if (verdict === undefined) return kept;
      if (verdict) kept = fewer;
    }
    if (size > 1) size = Math.ceil(Math.min(size, kept.length) / 2);
    else if (kept.length === before) break;
  }
  return kept;
}
