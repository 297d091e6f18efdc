import type { Component } from '../component.ts';
import { grid } from '../shared/grids.ts';

export const Grid: Component = grid;
