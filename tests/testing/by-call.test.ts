import { AbilityConstant, AppStorage, UIAbility } from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test } from 'vitest';

const log = (entry) => void AppStorage.setAndRef('log', []).get().push(entry);

class Pair {
  constructor(number = 0, words = []) {
    Object.assign(this, { number, words });
  }
  marshalling(to) {
    to.writeInt(this.number);
    to.writeStringArray(this.words);
    return true;
  }
  unmarshalling(from) {
    Object.assign(this, { number: from.readInt(), words: from.readStringArray() });
    return true;
  }
}

function pairIn(data) {
  const pair = new Pair();
  data.readParcelable(pair);
  return pair;
}

class Service extends UIAbility {
  onCreate(want, { launchReason }) {
    log(
      `create ${AbilityConstant.LaunchReason[launchReason]} ${want.parameters['ohos.aafwk.param.callerAbilityName']}`,
    );
    this.callee.on('double', (data) => new Pair(pairIn(data).number * 2, [AppStorage.get('word')]));
    this.callee.on('note', (data) => log(pairIn(data).words.join()));
    this.callee.on('misread', (data) => data.readString());
    this.callee.on('end', () => void this.context.terminateSelf());
  }
  onNewWant = () => log('newWant');
  onWindowStageCreate = () => log('window');
  onForeground = () => log('foreground');
  onBackground = () => log('background');
}

let client: Client;
class Client extends UIAbility {
  onCreate() {
    client = this;
  }
}

/** Plays `scenario` in an ability that may call the Service. */
const asClient = (scenario, settings = {}, serial = false) =>
  explore({ runs: 5, serial, abilities: { Service: { ability: Service, ...settings } } }, async (sim) => {
    const byCall = (parameters) => client.context.startAbilityByCall({ abilityName: 'Service', parameters });
    await (await sim.start(Client)).run(() => scenario(byCall));
  });

test.each([
  ['parallel', {}, false],
  ['serial', {}, true],
  ['app-wide', { scope: 'app' }, false],
])('a %s callee answers calls, each of which sees what was written before', (_, settings, serial) =>
  asClient(
    async (byCall) => {
      const caller = await byCall();
      AppStorage.setOrCreate('word', 'fresh');
      expect(pairIn(await caller.callWithResult('double', new Pair(21)))).toEqual(new Pair(42, ['fresh']));
      await caller.call('note', new Pair(0, ['a', 'b']));
      expect(AppStorage.get('log').at(-1)).toBe('a,b');
    },
    settings,
    serial,
  ),
);

test('the callee starts in the background, and gets its window at an ordinary start', () =>
  asClient(async (byCall) => {
    await byCall();
    await byCall();
    expect(AppStorage.get('log').splice(0)).toEqual(['create CALL Client', 'background']);
    await client.context.startAbility({ abilityName: 'Service' });
    expect(AppStorage.get('log')).toEqual(['newWant', 'window', 'foreground']);
  }));

test('a parameter brings it to the front', () =>
  asClient(async (byCall) => {
    await byCall({ 'ohos.aafwk.param.callAbilityToForeground': true });
    expect(AppStorage.get('log')).toEqual(['create CALL Client', 'window', 'foreground']);
  }));

test('a Caller tells of its release and of the end of its callee, and then refuses calls', () =>
  asClient(async (byCall) => {
    const [released, bereft] = [await byCall(), await byCall()];
    const reasons = [released, bereft].map((caller) => new Promise((done) => caller.onRelease(done)));
    released.release();
    await bereft.call('end', new Pair());
    expect(await Promise.all(reasons)).toEqual(['release', 'died']);
    await expect(released.call('note', new Pair())).rejects.toMatchObject({ code: 16200001 });
    await expect(bereft.call('note', new Pair())).rejects.toMatchObject({ code: 16200002 });
    expect(() => released.release()).toThrow('has been released');
  }));

test('each misuse has an error that says what to do', () =>
  asClient(async (byCall) => {
    const caller = await byCall();
    await expect(caller.call('missing', new Pair())).rejects.toThrow('Register it with this.callee.on');
    await expect(caller.callWithResult('note', new Pair())).rejects.toThrow('returned no Parcelable');
    await expect(caller.call('misread', new Pair())).rejects.toThrow('has Int where String was read');
    await expect(caller.call('note', { number: 1 })).rejects.toThrow('the methods marshalling and unmarshalling');
    await expect(caller.call('note', new Pair('1'))).rejects.toThrow('A value for writeInt must be a number');
    await expect(client.context.startAbilityByCall({ abilityName: 'None' })).rejects.toMatchObject({ code: 16000001 });
    client.callee.on('mine', () => {});
    expect(() => client.callee.on('mine', () => {})).toThrow(expect.objectContaining({ code: 16200004 }));
    client.callee.off('mine');
    expect(() => client.callee.off('mine')).toThrow(expect.objectContaining({ code: 16200005 }));
  }));
