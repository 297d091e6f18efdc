import { expect, test } from 'vitest';
import { Op } from '../../src/core/graph/operations.ts';
import { PROTOCOL_VERSION } from '../../src/core/protocol/lobby.ts';
import { Message } from '../../src/core/protocol/messages.ts';

const namesIn = (kinds) => Object.values(kinds).filter((name) => typeof name === 'string');

// A tab of an older build would pass over a message that it does not know, and drift away unawares.
test('a new kind of message or operation comes with a new protocol version', () => {
  expect([PROTOCOL_VERSION, namesIn(Message).length, namesIn(Op).length]).toEqual([5, 17, 21]);
});
