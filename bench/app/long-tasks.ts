import { synced } from 'arkstage';

/** Runs `work`, and gives the length of each long task that the page had meanwhile. */
export async function longTasksDuring(work: () => unknown): Promise<number[]> {
  const entries: PerformanceEntry[] = [];
  const observer = new PerformanceObserver((list) => entries.push(...list.getEntries()));
  observer.observe({ type: 'longtask' });
  await work();
  await synced();
  await new Promise((resume) => setTimeout(resume));
  entries.push(...observer.takeRecords());
  observer.disconnect();
  return entries.map(({ duration }) => duration);
}
