import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';

const HANDSHAKE_SUFFIX = '258EAFA5-E914-47DA-95CA-C5AB0DC85B11';
const TEXT_FRAME = 1;

/**
 * Just enough of WebSocket to receive short texts. A request for each would be slower than the work that it reports.
 */
export async function listenForTexts(onText: (text: string) => void) {
  const sockets = new Set();
  const server = createServer().on('upgrade', ({ headers }, socket) => {
    const accept = createHash('sha1').update(`${headers['sec-websocket-key']}${HANDSHAKE_SUFFIX}`).digest('base64');
    const lines = ['HTTP/1.1 101 OK', 'Upgrade: websocket', 'Connection: Upgrade', `Sec-WebSocket-Accept: ${accept}`];
    socket.write(`${lines.join('\r\n')}\r\n\r\n`);
    sockets.add(socket);
    let unread = Buffer.alloc(0);
    socket.on('data', (chunk) => {
      unread = Buffer.concat([unread, chunk]);
      while (unread.length >= 6) {
        const isLong = (unread[1] & 127) === 126;
        const start = isLong ? 8 : 6;
        const end = start + (isLong ? unread.readUInt16BE(2) : unread[1] & 127);
        if (unread.length < end) return;
        const payload = unread.subarray(start, end).map((byte, index) => byte ^ unread[start - 4 + (index % 4)]);
        if ((unread[0] & 15) === TEXT_FRAME) onText(payload.toString());
        else socket.end();
        unread = unread.subarray(end);
      }
    });
    // Killed contexts do not hang up politely.
    socket.on('error', () => socket.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `ws://127.0.0.1:${server.address().port}/`,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
