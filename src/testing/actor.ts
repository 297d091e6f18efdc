import { BusinessError, checkFunction, ErrorCode } from '../core/base/errors.ts';
import { NoteTaking } from '../core/features/lost-updates/note-taking.ts';
import { runAsHandler } from '../core/features/serial/handlers.ts';
import { SimulatedContext } from './browser/context.ts';
import type { Lane } from './browser/thread.ts';
import type { Calls, Settlers } from './calls.ts';
import { LoggedNotes } from './logged-notes.ts';
import { standInsFor } from './stand-ins.ts';
import type { TestContext } from './types.ts';
import type { World } from './world.ts';

/** Only a disk error or a pause can cause these, since no code takes simulated time. The app gets over both. */
const CAUSED_BY_FAULTS = [ErrorCode.StorageFailed, ErrorCode.HandlerOverstayed];

/** What the parts of a simulation need of the run that they are in. */
export interface Run {
  world: World;
  calls: Calls;
  fail(error: unknown): void;
  /** Throws if the code that reads seems to be waiting in a loop. */
  countRead(): void;
  /** Lets nothing happen until a module has loaded, or the ability's start would time out first. */
  holdFor<T>(work: Promise<T>): Promise<T>;
}

/** A context as a scenario uses it. */
export class Actor {
  readonly member: SimulatedContext;
  readonly #run: Run;
  readonly #lane: Lane;
  readonly #unfinished = new Set<Pick<Settlers<never>, 'reject'>>();

  constructor(run: Run, wantedName: string) {
    const { app, timeline } = run.world;
    let name = wantedName;
    for (let n = 2; app.contexts.some(({ thread }) => thread.name === name); n++) name = `${wantedName} ${n}`;
    this.member = new SimulatedContext(app, name);
    this.#run = run;
    this.#lane = { kind: 'step', name: `the start of a run in ${name}` };

    const { context } = this.member;
    context.part(NoteTaking).use(new LoggedNotes(this.member, timeline, run.countRead));
    context.encoder.standInFor = standInsFor(context, app.random);
    context.reporter.log = (error) => {
      timeline?.event(name, `is told of an error: ${error.message.split('. ')[0]}`);
      if (!CAUSED_BY_FAULTS.includes(error.code)) run.fail(unheard(name, error));
    };
  }

  get name(): string {
    return this.member.thread.name;
  }

  asTestContext(): TestContext {
    const { world } = this.#run;
    const { thread } = this.member;
    return {
      name: this.name,
      run: (work) => this.run(work),
      kill: () => this.kill(),
      pause: () => world.hold(thread),
      resume: () => world.release(thread),
    };
  }

  run<T>(work: () => T): Promise<Awaited<T>> {
    return this.call<Awaited<T>>(`a run in ${this.name}`, (start) => {
      checkFunction(work, 'The argument of run');
      const handler = (): void => start(async (): Promise<Awaited<T>> => await work());
      this.member.thread.post(this.#lane, () => runAsHandler(this.member.context, handler));
    });
  }

  /** A call that ends with this context. `prepare` says when it starts, and what it does. */
  call<T>(what: string, prepare: (start: (work: () => Promise<T>) => void) => void): Promise<T> {
    return this.#run.calls.make<T>(what, (settlers) => {
      if (this.member.thread.isDead) throw this.#gone();
      prepare((work) => {
        work()
          .then(settlers.resolve, settlers.reject)
          .then(() => this.#unfinished.delete(settlers));
      });
      this.#unfinished.add(settlers);
    });
  }

  /** An end that the scenario has asked for, which the timeline shows. */
  kill(): void {
    if (!this.member.thread.isDead) this.#run.world.timeline?.event(this.name, 'is killed');
    this.end();
  }

  end(): void {
    this.member.thread.kill();
    for (const { reject } of this.#unfinished) reject(this.#gone());
  }

  #gone(): BusinessError {
    return new BusinessError(ErrorCode.AbilityGone, `This call needs ${this.name}, which has ended.`);
  }
}

function unheard(name: string, error: BusinessError): BusinessError {
  const message = `${error.message}\n(${name} had no onError listener. If the test expects this error, add one.)`;
  return new BusinessError(error.code, message, { cause: error.cause ?? error });
}
