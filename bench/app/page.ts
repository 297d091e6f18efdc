// The driver opens a tab for each contender, calls one of these to set it up, and then takes samples from the result.
import * as growth from './growth.ts';
import * as large from './large.ts';
import * as sharing from './sharing.ts';
import * as starting from './starting.ts';

Object.assign(globalThis, { setups: { ...growth, ...large, ...sharing, ...starting } });
