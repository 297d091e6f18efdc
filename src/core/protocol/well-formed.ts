/** Checks the shape of what the hub reads from ports and from the disk, before anything relies on it. */

import { hasValueKeys, KINDS, type Kind } from '../base/kinds.ts';
import { Aspect } from '../graph/expectations.ts';
import { Op, type Operations } from '../graph/operations.ts';
import { isSegment } from '../graph/segments.ts';
import { type Definition, isId, type Wire } from '../graph/wire.ts';
import { Message, type Sequence, type State, type ToHub } from './messages.ts';
import type { LastMutationId } from './mutation-ids.ts';
import type { Stamp } from './stamp.ts';

type Check = (value: unknown) => boolean;

/** Stays well below `Number.MAX_SAFE_INTEGER`, above which adding 1 may not change a number. */
const LAST_SEQUENCE = 8e15;

/** A hole fails the check, so that a huge sparse array cannot keep the hub looping. */
export function isListOf(list: unknown, check: Check): list is unknown[] {
  if (!Array.isArray(list)) return false;
  for (let index = 0; index < list.length; index++) if (!(index in list) || !check(list[index])) return false;
  return true;
}

export const isWire = (value: unknown): value is Wire => typeof value !== 'object' || value === null;
export const isSequence = (value: unknown): value is Sequence => isCount(value) && value < LAST_SEQUENCE;
/** Whether a hub may count on from this number. The margin keeps all the numbers that follow it valid. */
export const isStartingPoint = (value: unknown): value is Sequence => isCount(value) && value < LAST_SEQUENCE - 1e15;
export const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const isString: Check = (value) => typeof value === 'string';
const isElementId: Check = Number.isSafeInteger;
const isNeighbour: Check = (value) => value === undefined || isElementId(value);
const areElementIds: Check = (value) => isListOf(value, isElementId) && new Set(value).size === value.length;
const isWires: Check = (value) => isListOf(value, isWire);
const isWireOrOpaque: Check = (value) => !Array.isArray(value);

const isAlias: Check = (value) => {
  const { to, elementIds = new Map(), unlike = new Set() } = Object(value);
  return isId(to) && elementIds instanceof Map && unlike instanceof Set && [...elementIds].flat().every(isElementId);
};

/** For each operation that is allowed, a check for each of its arguments. A short `Set` has the key in its place. */
type Signatures = { [op in Op | 'shortSet']?: Check[] };

const BATCH: Signatures = {
  [Op.Persist]: [isId, isString],
  [Op.Subscribe]: [isString, isString],
  [Op.Unsubscribe]: [isString, isString],
  [Op.Define]: [
    isId,
    isString,
    isString,
    (elementIds) => isElementId(elementIds) || areElementIds(elementIds),
    isCount,
  ],
  [Op.Set]: [isId, isWire, isWireOrOpaque],
  shortSet: [isWire],
  [Op.Delete]: [isId, isWire],
  [Op.Default]: [isId, isString, isWire, isString, isWires],
  [Op.Resubmit]: [isId, isString, isWire, isString],
  [Op.Save]: [isId],
  [Op.Erase]: [isId, isString],
  [Op.Reclass]: [isId, isString],
  [Op.Insert]: [isId, isElementId, isWires, isNeighbour, isNeighbour, isCount],
  [Op.Assign]: [isId, areElementIds, isWires, isCount],
  [Op.Remove]: [isId, areElementIds],
  [Op.Move]: [isId, isElementId, isNeighbour, isNeighbour, isCount],
  [Op.Reorder]: [isId, areElementIds],
  [Op.Saw]: [isId, isWire, isWires],
};

const STATE: Signatures = {
  [Op.Define]: BATCH[Op.Define],
  [Op.Set]: BATCH[Op.Set],
  [Op.Segment]: [isSegment],
  [Op.Alias]: [isId, isAlias],
  [Op.MarkGarbage]: [(ids) => isListOf(ids, isId)],
};

export function areOperations(operations: unknown, signatures: Signatures = BATCH): operations is Operations {
  if (!isListOf(operations, () => true)) return false;
  for (let at = 0; at < operations.length; ) {
    const op = operations[at++];
    const checks = typeof op === 'number' ? signatures[op as Op] : isString(op) && signatures.shortSet;
    if (!checks || at + checks.length > operations.length) return false;
    for (const check of checks) if (!check(operations[at++])) return false;
    if (op !== Op.Define) continue;
    const [id, kind, className, elementIds, length] = operations.slice(at - 5, at);
    const contents = operations.slice(at, at + (length as number));
    if (contents.length !== length || !isDefinition([id, kind, className, contents, elementIds])) return false;
    at += contents.length;
  }
  return true;
}

/** Whether a table of that kind may have that entry. */
export function isEntryOf(kind: Kind, key: unknown, value: unknown): boolean {
  if (kind === 'date') return key === 'time' && typeof value === 'number';
  if (kind === 'opaque') return key === 'value' && !isWire(value) && isWireOrOpaque(value);
  return (hasValueKeys(kind) ? isWire(key) : isString(key)) && isWire(value);
}

export function isDefinition(definition: unknown): definition is Definition {
  if (!Array.isArray(definition)) return false;
  const [id, kind, className, contents, elementIds] = definition;
  if (!isId(id) || !KINDS.includes(kind) || !isString(className)) return false;
  if (!isListOf(contents, kind === 'array' ? isWire : () => true)) return false;
  if (kind === 'array')
    return isElementId(elementIds) || (areElementIds(elementIds) && elementIds.length === contents.length);
  const hasRightLength = kind === 'date' || kind === 'opaque' ? contents.length === 2 : contents.length % 2 === 0;
  return hasRightLength && contents.every((key, index) => index % 2 || isEntryOf(kind, key, contents[index + 1]));
}

function isExpectation(expectation: unknown): boolean {
  if (!Array.isArray(expectation) || !Array.isArray(expectation[0])) return false;
  const [[id, aspect, first, second], found] = expectation;
  const isRead = aspect === Aspect.Items ? isCount(first) && isCount(second) : isCount(aspect) && isWire(first);
  return isId(id) && isRead && (found === undefined || Array.isArray(found));
}

export function isMessage(message: unknown[]): message is ToHub {
  const [type, number, operations, last] = message;
  // `HandlerQueue` checks the rest of a message about its lease.
  if (type === Message.Pass || type === Message.HandlerLease) return true;
  if (type === Message.Seen) return isCount(number);
  const isWrite =
    type === Message.Batch
      ? last === undefined || isListOf(last, isMutationId)
      : type === Message.Transaction && isListOf(last, isExpectation);
  return isWrite && isCount(number) && areOperations(operations);
}

export function isMutationId(lastMutationId: unknown): lastMutationId is LastMutationId {
  if (!Array.isArray(lastMutationId) || lastMutationId.length > 4) return false;
  const [context, batch, transaction, upTo] = lastMutationId;
  const hasValidEnd = lastMutationId.length < 4 || (isListOf(upTo, isCount) && upTo.length === 2);
  return isString(context) && isCount(batch) && isCount(transaction) && hasValidEnd;
}

function isTakeover(takeover: unknown): boolean {
  return Array.isArray(takeover) && isCount(takeover[0]) && isCount(takeover[1]);
}

export function isStamp(stamp: unknown): stamp is Stamp {
  const { version, generation } = Object(stamp);
  return isCount(version) && version > 0 && isString(generation);
}

export function isState(state: unknown): state is State {
  const { origin, sequence, lastMutationIds, operations, omitted } = Object(state);
  const { historyId, takeovers, diskUnreadAfter = 0, database = '', stamp } = Object(origin);
  return (
    isString(historyId) &&
    isListOf(takeovers, isTakeover) &&
    isString(database) &&
    isStamp(stamp) &&
    typeof diskUnreadAfter === 'number' &&
    isSequence(sequence) &&
    isListOf(lastMutationIds, isMutationId) &&
    isListOf(omitted, isString) &&
    areOperations(operations, STATE)
  );
}
