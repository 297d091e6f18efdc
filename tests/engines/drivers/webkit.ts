/** WebKitGTK's MiniBrowser on a virtual display, by the WebDriver protocol. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { vi } from 'vitest';
import type { Controls, Key } from '../support/controls.ts';

/** WebDriver's codes. */
const KEYS: Record<Key, string> = {
  Tab: '\uE004',
  Enter: '\uE006',
  Shift: '\uE008',
  Escape: '\uE00C',
  ArrowLeft: '\uE012',
  ArrowUp: '\uE013',
  ArrowRight: '\uE014',
  ArrowDown: '\uE015',
};

export async function launch(profile: string) {
  const { send, stop } = await startDriver(profile);
  const { sessionId, capabilities } = await send('POST', '/session', { capabilities: {} });
  const command = (method: string, path: string, body?) => send(method, `/session/${sessionId}${path}`, body);
  // It stays open, since the session ends with its last window.
  const first = await command('GET', '/window');
  const switchTo = (handle: string) => command('POST', '/window', { handle });
  const act = (type: 'pointer' | 'key', action: object) =>
    command('POST', '/actions', { actions: [{ type, id: type, actions: [action] }] });

  return {
    version: `WebKitGTK ${capabilities.browserVersion}`,
    // Under automation, WebKit keeps all site data in memory, as in a private window.
    keepsProfile: false,
    async open(url: string) {
      await switchTo(first);
      const { handle } = await command('POST', '/window/new', { type: 'tab' });
      await switchTo(handle);
      await command('POST', '/url', { url });
      return async () => {
        await switchTo(handle);
        await command('DELETE', '/window');
      };
    },
    // New tabs open hidden, so this takes the first.
    async openInFront(url: string): Promise<Controls> {
      await switchTo(first);
      await command('POST', '/url', { url });
      return {
        evaluate: (expression) => command('POST', '/execute/sync', { script: `return ${expression}`, args: [] }),
        move: (x, y) => act('pointer', { type: 'pointerMove', x, y }),
        button: (phase) => act('pointer', { type: phase === 'down' ? 'pointerDown' : 'pointerUp', button: 0 }),
        key: (phase, key) => act('key', { type: phase === 'down' ? 'keyDown' : 'keyUp', value: KEYS[key] }),
        screenshot: () => command('GET', '/screenshot'),
        async close() {
          await command('DELETE', '/actions');
          await command('POST', '/url', { url: 'about:blank' });
        },
      };
    },
    quit: () => command('DELETE', '').finally(stop),
  };
}

async function startDriver(home: string) {
  const port = await freePort();
  // The whole process group ends when its input closes, which happens even if this process is killed.
  const script = `WebKitWebDriver --host=127.0.0.1 --port=${port} & read _; kill 0`;
  const group = spawn('xvfb-run', ['--auto-servernum', 'sh', '-c', script], {
    detached: true,
    // Without an address, D-Bus would start a daemon that outlives the group.
    env: { PATH: process.env.PATH, HOME: home, TMPDIR: home, DBUS_SESSION_BUS_ADDRESS: 'disabled:' },
  });
  let output = '';
  for (const stream of [group.stdout, group.stderr]) stream.on('data', (text) => (output += text));
  const closed = once(group, 'close');

  async function send(method: string, path: string, body?) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebDriver refused ${method} ${path}: ${JSON.stringify(value)}\n${output}`);
    return value;
  }

  await vi
    .waitFor(() => send('GET', '/status'), 30_000)
    .catch((cause) => {
      throw new Error(`WebKitWebDriver did not start.\n${output}`, { cause });
    });
  return { send, stop: () => Promise.all([group.stdin.end(), closed]) };
}

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
