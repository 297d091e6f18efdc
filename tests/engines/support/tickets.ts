import { expect } from 'vitest';
import { read } from './keys.ts';

/** Runs in a context. Takes numbered tickets by transactions, and logs each by a plain write, until told to stop. */
async function takeTickets({ AppStorage, kept, synced, transaction }) {
  const office = AppStorage.setAndRef('office', { count: 0, log: [], isOpen: true }).get();
  const taken = [];
  while (office.isOpen) {
    const ticket = await transaction(() => ++office.count);
    office.log.push(ticket);
    kept.taken = taken.push(ticket);
  }
  await synced();
  return { taken, isSameObject: AppStorage.get('office') === office };
}

/** Keeps these contexts contending for one counter, which is not persisted, until `finish`. */
export function contend(takers) {
  const running = Promise.all(takers.map((taker) => taker.run(takeTickets)));
  /** Runs in a context. */
  const takeTenMore = async ({ AppStorage, kept, when }) => {
    const goal = (kept.taken ?? 0) + 10;
    await when(() => AppStorage.get('office')?.log.length && kept.taken >= goal);
  };

  return {
    /** Resolves once every taker has got further. */
    progress: () => Promise.race([running, Promise.all(takers.map((taker) => taker.run(takeTenMore)))]),
    /** Expects that every transaction and every write took effect exactly once, as the takers and witnesses see it. */
    async finish(...witnesses) {
      await takers[0].run(({ AppStorage }) => {
        AppStorage.get('office').isOpen = false;
      });
      const results = await running;
      const ascending = (numbers) => numbers.toSorted((a, b) => a - b);
      const tickets = ascending(results.flatMap(({ taken }) => taken));
      expect(tickets).toEqual(tickets.map((_, index) => index + 1));
      expect(results).toEqual(results.map(({ taken }) => ({ taken: ascending(taken), isSameObject: true })));

      const offices = await Promise.all([...takers, ...witnesses].map((context) => read(context, 'office')));
      expect([offices[0].count, ascending(offices[0].log)]).toEqual([tickets.length, tickets]);
      expect(offices).toEqual(offices.map(() => offices[0]));
    },
  };
}
