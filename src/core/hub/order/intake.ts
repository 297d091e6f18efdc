import { hubUnavailable, messageOf } from '../../base/errors.ts';
import { areMet, type Expectation } from '../../graph/expectations.ts';
import type { Operations } from '../../graph/operations.ts';
import { Message, type ToHub } from '../../protocol/messages.ts';
import type { LastMutationId } from '../../protocol/mutation-ids.ts';
import { isMessage } from '../../protocol/well-formed.ts';
import { Fit, fitOf } from './fit.ts';
import type { Hub } from './hub.ts';
import type { Member } from './member.ts';

/** How often in a row a context may send an unusable message and join again, before it is refused for good. */
const MAX_STRIKES = 2;
/** A transaction that fails this soon after its context's last commit counts as part of a series. See `Leases`. */
const SERIES_MS = 5;

type WriteMessage = Extract<ToHub, { 0: Message.Batch | Message.Transaction }>;

/** Checks each message from a context, and decides whether it is applied, has to be sent again, or is refused. */
export class Intake {
  readonly #hub: Hub;

  constructor(hub: Hub) {
    this.#hub = hub;
  }

  receive(context: string, message: unknown[]): void {
    const { members, leases } = this.#hub;
    const author = members.get(context);
    if (!author?.mayWrite) return;
    if (!isMessage(message)) {
      this.#refuse(author, 'it is malformed');
    } else if (message[0] === Message.Seen) {
      author.answered(message[1]);
      leases.admit(context, [], () => this.#hub.collector?.answered(context, message[1]));
    } else if (message[0] === Message.Pass) {
      leases.admit(context, [], () => leases.leave(context));
    } else if (message[0] === Message.HandlerLease) {
      leases.admit(context, [], () => this.#coordinate(author, message.slice(1)));
    } else {
      leases.admit(context, message[2], () => this.#take(author, message));
    }
  }

  /** The browser could not read one of the context's messages. */
  missed(context: string): void {
    const author = this.#hub.members.get(context);
    if (author) this.#hub.leases.admit(context, [], () => this.#skip(author, 'the browser could not read it'));
  }

  #coordinate(author: Member, message: unknown[]): void {
    // A release must not count if a batch before it has been dropped meanwhile.
    if (!author.mayWrite) return;
    this.#hub.coordinator().then(
      (coordinator) => coordinator.receive(author.id, message),
      (error) => this.#hub.expel(author.id, error),
    );
  }

  #take(author: Member, message: WriteMessage): void {
    const hub = this.#hub;
    const [type, number, operations] = message;
    const expectations = message[0] === Message.Transaction ? message[3] : undefined;
    if (author.mayWrite && message[0] === Message.Batch && message[3]) this.#raiseMutationIds(author, message[3]);
    const [, batch, transaction] = hub.lastMutationIds.of(author.id);
    if (!author.mayWrite) return;
    // A suspended context's batches are still applied, since it may not live to send them again. Its transaction is
    // dropped, and runs again after it rejoins. That transaction may be what made it slow, so it gets more time.
    if (expectations && !author.isFollowing) {
      author.timeoutFactor *= 4;
      return;
    }
    if (number <= (type === Message.Batch ? batch : transaction)) {
      this.#skip(author, 'it has been applied before');
      return;
    }
    try {
      if (expectations && !areMet(hub.graph, expectations)) {
        hub.leases.failed(author.id, expectations, hub.clock.now() - author.committedAt <= SERIES_MS);
        return;
      }
      const fit = fitOf(hub.graph, operations);
      if (fit === Fit.None) this.#refuse(author, 'it is malformed');
      else if (fit !== Fit.Whole && !author.isFollowing) author.mayWrite = false;
      else if (fit === Fit.AttachesMissing) this.#skip(author, 'it names an object that does not exist');
      else if (expectations) this.#commit(author, [author.id, batch, number], operations, expectations);
      else hub.publish(operations, [author.id, number, transaction], author);
    } catch (error) {
      // The graph may be half changed. End the epoch, so that the next hub starts from a sound copy.
      this.#refuse(author, messageOf(error));
      hub.epoch.end();
    }
  }

  /**
   * A transaction that only read is not published and needs no last mutation id, since running it twice is harmless.
   */
  #commit(author: Member, lastMutationId: LastMutationId, operations: Operations, expectations: Expectation[]): void {
    const hub = this.#hub;
    author.committedAt = hub.clock.now();
    hub.leases.succeeded(author.id, expectations, operations, (succession) => {
      if (operations.length) {
        hub.publish(operations, lastMutationId, author, succession);
      } else {
        succession.nextHolder?.post([Message.Lease, hub.sequence]);
        author.post([Message.Committed, hub.sequence, false, succession.isQueued]);
      }
      author.timeoutFactor = 1;
    });
  }

  /**
   * A context that joined late resubmits retained state, which `includes` writes of other contexts. Those contexts may
   * never have seen the writes confirmed, and would send them again. So their last mutation ids are raised before any
   * of the data is applied.
   *
   * Each of them then has to join again, because what it is sending rests on its old last mutation id. The same writes
   * raise an id only once, so this cannot go on for ever.
   */
  #raiseMutationIds(sender: Member, includes: LastMutationId[]): void {
    const hub = this.#hub;
    for (const lastMutationId of includes) {
      const raised = lastMutationId[0] !== sender.id && hub.lastMutationIds.raisedTo(lastMutationId);
      if (!raised) continue;
      const author = hub.members.get(lastMutationId[0]);
      if (author) author.mayWrite = false;
      hub.publish([], raised);
      if (author) hub.askToRejoin(author);
      else hub.noteDeparture(lastMutationId[0]);
    }
  }

  /** Drops a message, and has its author rejoin. The author then sends what the snapshot lacks, objects included. */
  #skip(author: Member, why: string): void {
    if (!author.mayWrite) return;
    author.mayWrite = false;
    if (++author.strikes > MAX_STRIKES) this.#refuse(author, why);
    else this.#hub.askToRejoin(author);
  }

  #refuse(author: Member, why: string): void {
    const error = hubUnavailable(
      `The hub could not use a message from this context (${why}), so its changes are no longer shared or saved. ` +
        'Reload the page.',
    );
    this.#hub.expel(author.id, error);
  }
}
