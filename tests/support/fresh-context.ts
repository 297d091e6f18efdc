import { beforeEach } from 'vitest';
import { resetContext } from './contexts.ts';

beforeEach(resetContext);
