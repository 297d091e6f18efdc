import { AppStorage, PersistentStorage, saved, transaction } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { appWith } from '../support/steered-app.ts';

const get = (key: string) => () => AppStorage.get(key);

async function withSilentContext() {
  const [app, busy, silent] = await appWith(2);
  busy.run(() => AppStorage.setOrCreate('list', [{ name: 'treasure', parts: [] }]));
  await app.settle();
  const item = silent.run(() => AppStorage.get('list')[0]);
  silent.thread.freeze();
  return { app, busy, silent, item };
}

describe('a context that does not answer', () => {
  test('is soon sent nothing more, and catches up when it does', async () => {
    const { app, busy, silent, item } = await withSilentContext();
    const write = async (rounds: number) => {
      for (let n = 0; n < rounds; n++) {
        busy.run(() => Object.assign(AppStorage.get('list')[0], { name: `${n}`.padEnd(200_000) }));
        await app.pass(500, 500);
      }
    };
    await write(15);
    const backlog = silent.fromHub.queue.length;
    await write(20);
    expect(silent.fromHub.queue.length).toBe(backlog);

    silent.thread.thaw();
    await app.recover();
    expect([item.name.trim(), silent.errors]).toEqual(['19', []]);
  });

  test('does not keep garbage alive, and may still attach what was collected', async () => {
    const { app, busy, silent, item } = await withSilentContext();
    busy.run(() => AppStorage.get('list').pop());
    await app.pass(4000, 200);
    const newcomer = await app.join();
    expect(JSON.stringify(newcomer.fromHub.log)).not.toContain('treasure');

    silent.run(() => item.parts.push('first'));
    await endOfTask();
    silent.run(() => AppStorage.setOrCreate('found', item));
    await app.settle();
    silent.thread.thaw();
    await app.recover();
    expect(newcomer.run(get('found'))).toEqual({ name: 'treasure', parts: ['first'] });
  });

  test('has its last write applied, even if it never joins again', async () => {
    const { app, busy, silent } = await withSilentContext();
    busy.run(() => AppStorage.get('list').pop());
    await app.pass(4000, 200);
    silent.run(() => AppStorage.setOrCreate('last', 'word'));
    await endOfTask();
    silent.kill();
    await app.pass(100);
    expect(busy.run(get('last'))).toBe('word');
  });

  test('because its transaction takes long still gets that through', async () => {
    const [app, busy, slow] = await appWith(2);
    busy.paused = true;
    for (let n = 0; n < 10; n++) {
      busy.run(() => AppStorage.setOrCreate('churn', [`${n}`.padEnd(1_100_000)]));
      await endOfTask();
    }
    // While it runs, another context writes enough for the hub to ask whether this one keeps up.
    const change = vi.fn(() => {
      busy.toHub.deliver();
      for (const ms of [7000, 1000]) app.clock.advance(ms);
      AppStorage.setOrCreate('done', true);
    });
    await slow.complete(() => transaction(change));
    expect(change).toHaveBeenCalledTimes(2);
  });

  test('has its writes to a default that lost applied to the winner, however long it takes', async () => {
    const [app, first, slow] = await appWith(2);
    first.run(() => AppStorage.setAndRef('doc', { tags: [] }));
    const doc = slow.run(() => AppStorage.setAndRef('doc', { tags: [] }).get());
    slow.thread.freeze();
    await app.pass(8000, 200);
    slow.run(() => doc.tags.push('late'));
    await endOfTask();
    slow.thread.thaw();
    await app.recover();
    expect(first.run(get('doc'))).toEqual({ tags: ['late'] });
  });
});

describe('a page in the back/forward cache', () => {
  /** It writes while it is being hidden, and never sees that confirmed. */
  async function hide(app, page) {
    page.run(() => [PersistentStorage.persistProp('list', []), AppStorage.setAndLink('held', 1)]);
    await app.settle();
    page.context.connection.sleep();
    page.run(() => AppStorage.get('list').push('on hiding'));
    page.thread.freeze();
    await app.pass(200);
    page.fromHub.queue.length = 0;
  }

  async function show(app, page) {
    page.thread.thaw();
    page.run(() => page.context.connection.wake());
    await app.recover();
  }

  test('counts as gone, and takes its place again when it returns', async () => {
    const [app, page, other] = await appWith(2);
    await hide(app, page);
    expect(await app.locks.held(`context/${page.context.replica.id}/`)).toEqual([]);
    expect(other.run(() => [AppStorage.get('list'), AppStorage.delete('held')])).toEqual([['on hiding'], true]);

    await show(app, page);
    expect(page.errors).toEqual([]);
    await page.complete(() => transaction(() => AppStorage.get('list').push('back')));
    expect(other.run(() => [AppStorage.get('list'), AppStorage.delete('held')])).toEqual([
      ['on hiding', 'back'],
      false,
    ]);
  });

  test('gets what was saved in a run that came and went meanwhile, and has lost nothing', async () => {
    const [app, page] = await appWith(1);
    await hide(app, page);
    const next = await app.join();
    await next.complete(
      () => [PersistentStorage.persistProp('list', []), AppStorage.get('list').push('next')] && saved(),
    );
    await next.leave();

    await show(app, page);
    expect([page.run(get('list')), page.run(get('held')), page.errors]).toEqual([['on hiding', 'next'], 1, []]);
  });
});
