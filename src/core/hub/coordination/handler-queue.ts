import { BusinessError, ErrorCode } from '../../base/errors.ts';
import type { Cancel } from '../../base/platform.ts';
import { afterWithGrace } from '../../base/waiting.ts';
import {
  Backlog,
  FIRST_TERM_MS,
  HANDLER_MS,
  type LeaseFromHub,
  LeaseStep,
  type LeaseToHub,
  LONGEST_TERM_MS,
} from '../../protocol/handler-lease.ts';
import { Message } from '../../protocol/messages.ts';
import type { Coordinated } from './coordinated.ts';

/** How often the hub looks whether a context that it is waiting for has joined. */
const POLL_MS = 10;
/**
 * A report for a disconnected page is sent when that rejoins and says `Hello`. A page that has no serial ability never
 * says that, so the report is also retried this often.
 */
const REPORT_RETRY_MS = 1000;

interface Request {
  context: string;
  number: number;
  termMs: number;
}

/** Grants the handler lease to one context after another. protocol/handler-lease.ts describes the exchange. */
export class HandlerQueue {
  readonly #hub: Coordinated;
  readonly #introductions = new Map<string, { page: string; name: string }>();
  /** By context, oldest first. */
  readonly #queue = new Map<string, Request>();
  #holder: Request | undefined;
  /** Set while the holder has been recalled. */
  #cancelDeadline: Cancel | undefined;
  /** The contexts that the first grant did not wait for. Undefined while it is still waiting. */
  #late: Set<string> | undefined;
  /** The errors that are waiting for their page to reconnect. */
  readonly #reports = new Set<{ page: string; error: BusinessError }>();
  #cancelRetry: Cancel | undefined;

  constructor(hub: Coordinated) {
    this.#hub = hub;
    this.#awaitMembers((FIRST_TERM_MS + HANDLER_MS) / POLL_MS);
  }

  receive(context: string, message: unknown[]): void {
    // The message may have waited for this code to arrive, and its sender may have left meanwhile.
    if (!this.#hub.members.has(context)) return;
    const checked = message as LeaseToHub;
    if (checked[0] === LeaseStep.Request) {
      const [, number, termMs, releases] = checked;
      if (releases) this.#withdraw(context);
      const request = { context, number: Number(number), termMs: Math.min(Number(termMs) || 0, LONGEST_TERM_MS) };
      if (this.#holder?.context === context) this.#grant(request);
      else this.#queue.set(context, request);
    } else {
      if (checked[0] === LeaseStep.Hello) this.#greet(context, String(checked[1]), String(checked[2]), checked[3]);
      this.#withdraw(context);
    }
    this.#advance();
  }

  /** A member that is only suspended keeps the lease until it says `Hello`, since it may have writes to send again. */
  leave(context: string): void {
    this.#withdraw(context);
    this.#introductions.delete(context);
    this.#advance();
  }

  /** After a change of hub, the last holder's writes may exist only in its outbox. It sends them when it joins. */
  #awaitMembers(polls: number): void {
    const missing = [...this.#hub.members].flatMap(([context, { hasAnswered }]) => (hasAnswered ? [] : context));
    if (missing.length && polls > 0) {
      this.#hub.clock.after(POLL_MS, () => this.#awaitMembers(polls - 1));
    } else {
      this.#late = new Set(missing);
      this.#advance();
    }
  }

  #greet(context: string, page: string, name: string, backlog: Backlog): void {
    this.#introductions.set(context, { page, name });
    const isLate = this.#late?.delete(context);
    if (backlog === Backlog.OutOfOrder || (backlog === Backlog.Leased && isLate)) {
      this.#report(context, 'was out of touch with the hub', 'Check the data that its last handlers changed.');
    }
    this.#deliverReports();
  }

  #withdraw(context: string): void {
    this.#queue.delete(context);
    if (this.#holder?.context === context) this.#setHolder(undefined);
  }

  #advance(): void {
    if (!this.#late) return;
    for (const [context, request] of this.#queue) {
      if (this.#holder) break;
      this.#queue.delete(context);
      // A member that is suspended asks again when it has rejoined.
      if (this.#hub.members.get(context)?.isFollowing) this.#grant(request);
    }
    if (!this.#holder || !this.#queue.size || this.#cancelDeadline) return;
    this.#post(this.#holder, [LeaseStep.Recall]);
    this.#startDeadline(this.#holder);
  }

  #grant(request: Request): void {
    const isRecalled = this.#queue.size > 0;
    this.#setHolder(request);
    this.#post(request, [LeaseStep.Grant, request.number, isRecalled]);
    if (isRecalled) this.#startDeadline(request);
  }

  #setHolder(holder: Request | undefined): void {
    this.#cancelDeadline?.();
    this.#cancelDeadline = undefined;
    this.#holder = holder;
    this.#hub.leases.exempt(holder?.context);
  }

  #startDeadline({ context, termMs }: Request): void {
    this.#cancelDeadline = afterWithGrace(this.#hub.clock, HANDLER_MS, termMs, () => {
      this.#report(
        context,
        `was busy or frozen for over ${HANDLER_MS / 1000} s`,
        'Split long work into several handlers, or run it in parallel, with serial: false or --parallel.',
      );
      this.#setHolder(undefined);
      this.#advance();
    });
  }

  #post({ context }: Request, message: LeaseFromHub): void {
    this.#hub.members.get(context)?.post([Message.HandlerLease, ...message]);
  }

  #report(context: string, cause: string, remedy: string): void {
    const { page = context, name = 'A context' } = this.#introductions.get(context) ?? {};
    const effect = 'so other handlers did not wait for it, and its writes may have overwritten theirs';
    const error = new BusinessError(ErrorCode.HandlerOverstayed, `${name} ${cause}, ${effect}. ${remedy}`);
    this.#reports.add({ page, error });
    this.#deliverReports();
  }

  #deliverReports(): void {
    for (const report of this.#reports) {
      const member = this.#hub.members.get(report.page);
      if (member && !member.isFollowing) continue;
      member?.tell(report.error);
      this.#reports.delete(report);
    }
    this.#cancelRetry?.();
    if (this.#reports.size) this.#cancelRetry = this.#hub.clock.after(REPORT_RETRY_MS, () => this.#deliverReports());
  }
}
