import { type Random, systemRandom } from './platform.ts';
import { UpdateQueue } from './reactivity/update-queue.ts';
import { Bindings } from './replica/bindings.ts';
import type { Connection } from './replica/connection.ts';
import { Encoder } from './replica/encoder.ts';
import { Projection } from './replica/projection.ts';
import { Replica, type ReplicaView } from './replica/replica.ts';
import { Reporter } from './reporter.ts';
import type { LocalStorage } from './stores/local-storage.ts';
import { SharedSettings } from './stores/shared-settings.ts';
import { SharedStore } from './stores/shared-store.ts';

/** Everything that one page or ability has of its own. The static APIs reach it through `currentContext`. */
export class Context {
  readonly reporter = new Reporter();
  readonly updates = new UpdateQueue(this.reporter);
  readonly replica: Replica;
  readonly appStorage: SharedStore;
  readonly settings: SharedSettings;
  /** Set from the start of an app to its stop. */
  connection: Connection | undefined;
  /** The values of Environment's built-in keys: the system's, or until an app starts the defaults that stand in. */
  systemValues = new Map<string, unknown>();
  /** What this ability gave to `loadContent`. */
  windowStorage: LocalStorage | undefined;

  constructor(random: Random = systemRandom) {
    const view: ReplicaView = {
      holds: (id) => bindings.get(id) !== undefined,
      finishRun: () => encoder.finishRun(),
      show: (changes) => {
        new Projection(this.replica.graph, bindings).apply(changes);
        this.appStorage.show(changes);
        this.settings.show(changes);
      },
      graphReplaced: () => bindings.retireMissing(),
    };
    this.replica = new Replica(view, this.reporter, random);
    const bindings: Bindings = new Bindings(this.replica, () => encoder);
    const encoder: Encoder = new Encoder(this.replica, bindings, this.reporter);
    this.appStorage = new SharedStore(this.replica, bindings, encoder);
    this.settings = new SharedSettings(this.replica);
  }
}
