import type { ClosablePort, Ports } from '../../base/platform.ts';

/** Runs one function in a task of its own, as soon as possible. A nested timer would be held back by 4 ms. */
export class NextTask {
  readonly #ports: [ClosablePort, ClosablePort];
  #isScheduled = false;

  constructor(ports: Ports, task: () => void) {
    this.#ports = ports.pair();
    const [, receiver] = this.#ports;
    receiver.addEventListener('message', () => {
      this.#isScheduled = false;
      task();
    });
    receiver.start?.();
  }

  get isScheduled(): boolean {
    return this.#isScheduled;
  }

  schedule(): void {
    if (!this.#isScheduled) this.#ports[0].postMessage(0, []);
    this.#isScheduled = true;
  }

  close(): void {
    for (const port of this.#ports) port.close();
  }
}
