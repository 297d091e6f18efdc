/** Apart, so that a scenario draws the same numbers while its schedule is shrunk. */
export const STREAMS = { schedule: 0, mathRandom: 1 };

/** Gives numbers from 0 up to 1, as `Math.random` does. Each seed, and each stream of a seed, has its own. */
export function seeded(seed: number, stream: number): () => number {
  let state = scramble(scramble(scramble(stream) + Math.floor(seed / 2 ** 32)) + (seed | 0));
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return scramble(state) / 2 ** 32;
  };
}

/** The last step of MurmurHash3, after which neighbouring numbers have nothing in common. */
function scramble(number: number): number {
  let bits = Math.imul(number ^ (number >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}
