import { CausalChannel } from '../common/causal-channel.ts';
import type { PageAbilities } from '../page/page-abilities.ts';
import type { HostCalls, StandInCalls } from './protocol.ts';
import { checkCrossesTabs, TabPort } from './tab-port.ts';

/** A stand-in's calls to one host. It exists before that is known, so that calls wait for whichever page it will be. */
export class HostLink {
  readonly port = new TabPort();
  readonly channel: CausalChannel<HostCalls, never, never>;

  constructor({ connection }: PageAbilities, serve: StandInCalls) {
    this.channel = new CausalChannel(this.port, { serve, connection: () => connection, check: checkCrossesTabs });
  }

  close(reason: Error): void {
    this.channel.close(reason);
    this.port.close();
  }
}
