/** A damped spring that pulls a value from 0 to 1. */

export interface Spring {
  /** How long it takes to come to rest. */
  seconds: number;
  positionAt(seconds: number): number;
}

/** It is at rest once it stays this close to 1. */
const REST_DISTANCE = 0.001;
/** A spring with no damping would swing for ever. */
const MAX_SECONDS = 20;
const TICK_SECONDS = 0.01;

const positive = (value: number | undefined, fallback: number): number => (value && value > 0 ? value : fallback);

export function springOfStiffness([velocity = 0, ...rest]: (number | undefined)[]): Spring {
  const [mass, stiffness, damping] = [0, 1, 2].map((index) => positive(rest[index], 1));
  return spring(Math.sqrt(stiffness / mass), damping / (2 * Math.sqrt(stiffness * mass)), velocity);
}

/** `response` is the period in seconds that it would have with no damping. */
export function springOfResponse(response: number | undefined, ratio: number | undefined, defaults: number[]): Spring {
  return spring((2 * Math.PI) / positive(response, defaults[0]), ratio === 0 ? 0 : positive(ratio, defaults[1]), 0);
}

/** `frequency` is in radians a second, and a damping `ratio` of 1 is the least with which it does not swing. */
function spring(frequency: number, ratio: number, velocity: number): Spring {
  const decay = ratio * frequency;
  const rate = frequency * Math.sqrt(Math.abs(1 - ratio ** 2));
  const push = decay - velocity;
  const distanceAt = (time: number): number => {
    if (ratio === 1) return Math.exp(-decay * time) * (1 + push * time);
    if (ratio < 1) return Math.exp(-decay * time) * (Math.cos(rate * time) + (push / rate) * Math.sin(rate * time));
    const [slow, fast] = [Math.exp((rate - decay) * time), Math.exp((-rate - decay) * time)];
    return (slow + fast + (push / rate) * (slow - fast)) / 2;
  };
  let ticks = MAX_SECONDS / TICK_SECONDS;
  while (ticks > 1 && Math.abs(distanceAt((ticks - 1) * TICK_SECONDS)) < REST_DISTANCE) ticks--;
  return { seconds: ticks * TICK_SECONDS, positionAt: (time) => 1 - distanceAt(time) };
}
