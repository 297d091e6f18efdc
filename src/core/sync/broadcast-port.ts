import type { ClosablePort, Ports } from '../base/platform.ts';

export interface BroadcastPort extends ClosablePort {
  /** Sending still works afterwards. A page that listens is evicted from the back/forward cache by any message. */
  stopListening(): void;
}

export function broadcastPort(ports: Ports, name: string): BroadcastPort {
  let port: ClosablePort | undefined = ports.broadcast(name);
  const close = (): void => {
    port?.close();
    port = undefined;
  };
  return {
    postMessage(message, transferred) {
      const sender = port ?? ports.broadcast(name);
      try {
        sender.postMessage(message, transferred);
      } finally {
        if (!port) sender.close();
      }
    },
    addEventListener: (type, listener) => port?.addEventListener(type, listener),
    removeEventListener: (type, listener) => port?.removeEventListener(type, listener),
    close,
    stopListening: close,
  };
}
