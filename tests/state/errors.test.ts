import { AppStorage, BusinessError, onError, PersistentStorage, saved, synced, watch } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';

/** Causes one failure that has no caller. */
async function failInBackground() {
  const alarm = AppStorage.setAndRef('alarm', 0);
  const stop = watch(
    () => alarm.get(),
    () => {
      throw new Error('smoke');
    },
  );
  alarm.set(alarm.get() + 1);
  await endOfTask();
  stop();
}

const smoke = expect.objectContaining({ code: expect.any(Number), message: expect.stringContaining('smoke') });
const spyOnConsole = () => vi.spyOn(console, 'error').mockImplementation(() => {});

test('a BusinessError is an Error with a numeric code and an optional cause', () => {
  const cause = new Error('flat battery');
  const error = new BusinessError(801, 'No torch', { cause });
  expect(error).toBeInstanceOf(Error);
  expect([error.code, error.cause, String(error)]).toEqual([801, cause, 'BusinessError: No torch']);
});

describe('onError', () => {
  test('every listener hears of a failure, and the console does not', async () => {
    const [logged, first, second] = [spyOnConsole(), vi.fn(), vi.fn()];
    onError(first);
    onError(second);
    await failInBackground();
    expect([first.mock.calls, second.mock.calls, logged.mock.calls]).toEqual([[[smoke]], [[smoke]], []]);
  });

  test('failures go to the console before the first listener and after the last', async () => {
    const [logged, listener] = [spyOnConsole(), vi.fn()];
    await failInBackground();
    onError(listener)();
    await failInBackground();
    expect([logged.mock.calls, listener.mock.calls]).toEqual([[[smoke], [smoke]], []]);
  });

  test('a function that listens twice is stopped one registration at a time', async () => {
    const listener = vi.fn();
    const stop = onError(listener);
    onError(listener);
    stop();
    stop();
    await failInBackground();
    expect(listener).toHaveBeenCalledOnce();
  });

  test('a listener that throws is logged, and the next still hears', async () => {
    const [logged, next] = [spyOnConsole(), vi.fn()];
    const failure = new Error('siren broke');
    onError(() => {
      throw failure;
    });
    onError(next);
    await failInBackground();
    expect([logged.mock.calls, next.mock.calls]).toEqual([[[failure]], [[smoke]]]);
  });

  test('a failure that has a caller is only thrown', async () => {
    const listener = vi.fn();
    onError(listener);
    expect(() => AppStorage.setOrCreate('alarm', Symbol('bell'))).toThrow(BusinessError);
    await endOfTask();
    expect(listener).not.toHaveBeenCalled();
  });
});

describe('with no app', () => {
  test('synced resolves', async () => {
    AppStorage.setOrCreate('alarm', 1);
    await expect(synced()).resolves.toBeUndefined();
  });

  test('saved rejects, says how to get an app, and leaves the value in memory', async () => {
    PersistentStorage.persistProp('alarm', 1);
    const saving = saved();
    await expect(saving).rejects.toThrow(BusinessError);
    await expect(saving).rejects.toThrow(/startApp/);
    expect(AppStorage.get('alarm')).toBe(1);
  });
});
