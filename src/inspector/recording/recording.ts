import type { Insides } from '../../core/ability/page/insides.ts';
import type { App, AppStatus } from '../../core/app/types.ts';
import type { Cancel } from '../../core/base/platform.ts';
import { History } from '../../core/features/lost-updates/history.ts';
import type { Graph } from '../../core/graph/graph.ts';
import type { OrderListener } from '../../core/protocol/messages.ts';
import { Observer } from '../../core/signals/signal.ts';
import { ChangeLog } from './change-log.ts';
import { Presence } from './presence.ts';
import { Roster } from './roster.ts';

/** Nothing tells of a context that starts or ends in another tab, so this is how often to look. */
const SURVEY_MS = 500;

export interface Viewer {
  /** Called for every change of a burst, so it may only schedule work. */
  invalidate(): void;
}

/** All that is known of one app, whether or not anybody is looking. */
export class Recording {
  readonly insides: Insides;
  readonly roster: Roster;
  readonly log: ChangeLog;
  readonly viewers = new Set<Viewer>();
  status!: AppStatus;
  /** The last failure that the page's connection has reported, such as a full disk. */
  problem: { message: string; at: number } | undefined;
  readonly #app: App;
  readonly #history = new History((change) => this.log.add(this.#history.graph, change));
  readonly #presence: Presence;
  readonly #observer = new Observer(() => queueMicrotask(() => this.#survey()));
  #cancelSurvey: Cancel | undefined;

  constructor(app: App, insides: Insides) {
    this.#app = app;
    this.insides = insides;
    this.roster = new Roster(insides, () => this.#tell());
    this.log = new ChangeLog(this.roster, insides.platform.clock);
    this.#presence = new Presence(insides);
    insides.connection.inbox.follow(this.#listener());
    this.#survey();
  }

  get isStopped(): boolean {
    return this.status.state === 'stopped';
  }

  /** After a stop the replica may join another app, so what is shown stays as this one left it. */
  get graph(): Graph {
    return this.isStopped ? this.#history.graph : this.insides.context.replica.graph;
  }

  clear(): void {
    this.log.clear();
    this.problem = undefined;
    this.#tell();
  }

  stop(): void {
    this.#observer.stop();
    this.#cancelSurvey?.();
    this.insides.connection.inbox.follow(undefined);
    this.#presence.withdraw();
  }

  #listener(): OrderListener {
    let hasBegun = false;
    return {
      restart: (state) => {
        this.#history.restart(state);
        if (hasBegun) this.log.noteGap();
        hasBegun = true;
      },
      ordered: (operations, lastMutationId) => {
        this.#history.ordered(operations, lastMutationId);
        this.#tell();
      },
      problem: (_, message) => {
        this.problem = { message, at: this.insides.platform.clock.now() };
      },
    };
  }

  #survey(): void {
    if (this.#observer.stopped) return;
    this.status = this.#observer.track(() => {
      // Read so that the start or end of an ability brings a survey at once.
      this.#app.abilities();
      return this.#app.status;
    });
    this.#cancelSurvey?.();
    this.roster.survey(this.status, this.#presence.ofOtherTabs());
    this.#tell();
    if (this.isStopped) return;
    this.#presence.announce(this.roster.ownNames());
    this.#cancelSurvey = this.insides.platform.clock.after(SURVEY_MS, () => this.#survey());
  }

  #tell(): void {
    for (const viewer of this.viewers) viewer.invalidate();
  }
}
