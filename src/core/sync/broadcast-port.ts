import type { ClosablePort, Ports } from '../base/platform.ts';

export interface BroadcastPort extends ClosablePort {
  /** It can still send. A message that reaches an open broadcast port evicts a page from the back/forward cache. */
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
