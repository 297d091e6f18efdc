/**
 * The app that wrote tests/fixtures/format-1.ts, and what it must find there. The functions take the public API as
 * their argument and use nothing else, so that they can be sent to a browser as source text.
 */

/** Keeps the classes in `kept`. The app's first version had `volume` as text, and its second as a number. */
export function defineClasses({ Observed, ObservedV2, Trace, Type, kept, registerClass }, volume) {
  class Point {
    get length() {
      return Math.hypot(this.x, this.y);
    }
  }
  registerClass(Point, 'geometry.Point');
  class Note {
    shout() {
      return this.title.toUpperCase();
    }
  }
  class Song {
    title = '';
    plays = 0;
    describe() {
      return `${this.title}, played ${this.plays} times`;
    }
  }
  class Player {
    volume = volume;
    songs = [];
    owner = { name: '', since: new Date(0) };
    untraced = 0n;
    current = null;
  }
  for (const field of ['title', 'plays']) Trace(Song.prototype, field);
  for (const field of ['volume', 'songs', 'owner', 'current']) Trace(Player.prototype, field);
  Type(Song)(Player.prototype, 'songs');
  Object.assign(kept, { Point, Note: Observed(Note), Song: ObservedV2(Song), Player: ObservedV2(Player) });
}

/** Opens every key, and gives what it holds as plain data. */
export async function readEverything(api) {
  const { AppStorage, PersistenceV2, PersistentStorage, UIUtils, contextConstant, kept } = api;
  const { Player, Song } = kept;
  const prop = (key) => {
    PersistentStorage.persistProp(key, 'nothing saved');
    return AppStorage.get(key);
  };
  const tag = (value) => Object.prototype.toString.call(value).slice(8, -1);
  const inArea = (area, options) =>
    PersistenceV2.globalConnect({ areaMode: contextConstant.AreaMode[area], ...options });
  const song = (area, key) => inArea(area, { type: Song, key, defaultCreator: () => new Song() }).describe();

  const { point, note } = prop('classes');
  const { map, set, date, invalidDate } = prop('collections');
  const error = prop('error');
  const { bytes, floats, buffer, view, blob, file, pattern, boxed } = prop('opaque');
  const [ring, left, right, callbacks] = ['ring', 'left', 'right', 'callbacks'].map(prop);
  const player = PersistenceV2.connect(Player, () => new Player());
  const defaultCreator = () => UIUtils.makeObserved([]);
  const queue = inArea('EL2', { type: Array, key: 'queue', defaultCreator, defaultSubCreator: () => new Song() });
  const ratings = inArea('EL3', { type: Map, key: 'ratings', defaultCreator: () => UIUtils.makeObserved(new Map()) });

  return {
    simple: ['count', 'flag', 'null', 'undefined', '§text', 'a:b'].map(prop),
    primitives: Object.entries(prop('primitives')),
    classes: [point.length, note.shout()],
    map: [...map].map(([key, value]) => [set.has(key), JSON.stringify(key), value]),
    set: [...set].map((member) => JSON.stringify(member)),
    dates: [date.toISOString(), invalidDate.getTime()],
    error: [error instanceof Error, error.name, error.message, error.stack, error.code, error.cause.message],
    binary: [bytes, floats, buffer, view].map((value) => [tag(value), value.byteLength]),
    binaryContents: [[...bytes], [...floats], [...new Uint8Array(buffer)], view.getUint16(0)],
    blobs: [blob.type, await blob.text(), await file.text()],
    others: [String(pattern), tag(boxed), boxed.valueOf()],
    ring: [ring.name, ring.next.name, ring.next.next === ring],
    shared: [left.common.n, left.common === right[0]],
    edited: [...prop('edited')],
    callbacks: callbacks.map((item) => typeof item),
    player: [player.volume, player.owner.name, player.owner.since.getTime(), player.untraced],
    songs: [...player.songs.map((each) => each.describe()), player.current === player.songs[1]],
    areas: [song('EL1', 'first'), queue[0].describe(), [...ratings], song('EL4', 'fourth'), song('EL5', 'a:b')],
    v2Keys: PersistenceV2.keys().sort(),
  };
}

export const EVERYTHING = {
  simple: [42, false, null, undefined, '§1', 'naïve 🎵'],
  primitives: [
    ['missing', undefined],
    ['nothing', null],
    ['notANumber', Number.NaN],
    ['negativeZero', -0],
    ['endless', Number.NEGATIVE_INFINITY],
    ['big', 2n ** 70n],
    ['empty', ''],
    ['§name', '§§twice'],
  ],
  classes: [5, 'MILK'],
  map: [
    [true, '"§key"', '§value'],
    [true, '{"id":1}', true],
    [false, '7', undefined],
  ],
  set: ['{"id":1}', '"§key"', '3'],
  dates: ['2024-02-29T12:00:00.000Z', Number.NaN],
  error: [true, 'RangeError', 'too far', 'RangeError: too far', 7, 'the cause'],
  binary: [
    ['Uint8Array', 3],
    ['Float64Array', 16],
    ['ArrayBuffer', 2],
    ['DataView', 2],
  ],
  binaryContents: [[0, 127, 255], [0.5, -0], [1, 2], 258],
  blobs: ['text/plain', 'in a blob', 'in a file'],
  others: ['/a+b/gi', 'Number', 5],
  ring: ['one', 'two', true],
  shared: [1, true],
  edited: ['new', 'a', 'c'],
  callbacks: ['string', 'function'],
  player: [11, 'Ada', 86_400_000, 9n],
  songs: ['Air, played 2 times', 'Gigue, played 0 times', true],
  areas: [
    'Prelude, played 1 times',
    'Fugue, played 0 times',
    [['Air', 5]],
    'Minuet, played 4 times',
    'Rondo, played 5 times',
  ],
  v2Keys: ['Player', 'a:b', 'first', 'fourth', 'queue', 'ratings'],
};

/** Edits the array whose element ids are not consecutive, and saves. */
export function changeOneKey({ AppStorage, saved }) {
  AppStorage.get('edited').splice(2, 0, 'later');
  return saved();
}

export const AFTER_THE_CHANGE = { ...EVERYTHING, edited: ['new', 'a', 'later', 'c'] };
