/** What to kill and when. The seed fixes this, but not how the browser schedules the work in between. */

import fc from 'fast-check';

function setting(name: string, fallback: number, least = 1) {
  const value = Number(process.env[name] || fallback);
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new Error(`${name} must be a whole number from ${least} up, but it is "${process.env[name]}".`);
}

export const SEED = setting('SEED', 1, 0);
export const KILLS = setting('KILLS', 15);
/** For each mode. */
export const LIMIT_SECONDS = setting('LIMIT_SECONDS', 180 + 10 * KILLS);

export const TABS = 3;
export const ABILITIES = 8;

/** Dealt in shuffled rounds, so that even a short run has each of them. */
const KINDS = ['hub', 'hub', 'hub', 'ability', 'ability', 'tab closed', 'tab crashed'];

export function planKills() {
  const draws = fc.sample(fc.noBias(fc.nat(2 ** 30)), { seed: SEED, numRuns: 5 * KILLS });
  const below = (bound: number) => draws.pop() % bound;
  const deck = [];
  return Array.from({ length: KILLS }, () => {
    if (!deck.length) deck.push(...KINDS);
    const [kind] = deck.splice(below(deck.length), 1);
    const [victim, pauseMs, timing] = [below(2 ** 20), below(600), below(6)];
    if (timing < 2) return { kind, victim, pauseMs: 0, when: 'back to back' };
    return { kind, victim, pauseMs, when: kind === 'hub' && timing === 2 ? 'during the refill' : 'at full strength' };
  });
}
