import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** Makes a race certain: a context that calls `waitAtGate(gate.url)` stands still, in mid-run, until `open`. */
export async function closedGate() {
  const events = new EventEmitter();
  const opened = once(events, 'open');
  let arrivals = 0;
  const server = createServer(async (_, response) => {
    arrivals++;
    events.emit('arrival');
    await opened;
    response.writeHead(204, { 'access-control-allow-origin': '*' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());

  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    /** Resolves once the gate has been come to this often, whether it was open or not. */
    async reached(times: number) {
      while (arrivals < times) await once(events, 'arrival');
    },
    open: () => void events.emit('open'),
  };
}
