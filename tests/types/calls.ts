import { callback, transfer, UIAbility } from 'arkstage';
import type { AbilityHandle } from 'arkstage/host';

class Indexer extends UIAbility {
  async *find(word: string, onProgress: (done: number) => void) {
    onProgress(1);
    yield word;
  }
  measure(bytes: ArrayBuffer) {
    return bytes.byteLength;
  }
}

declare const { remote }: AbilityHandle<Indexer>;
declare const bytes: ArrayBuffer;

const onProgress = callback((done: number) => done.toFixed());
for await (const word of await remote.find('tea', onProgress)) word satisfies string;
const onText = callback((done: string) => done);
// @ts-expect-error A callback keeps the types of its parameters.
remote.find('tea', onText);

remote.measure(transfer(bytes, [bytes])) satisfies Promise<number>;
// @ts-expect-error A transferred value keeps its type.
remote.measure(transfer('text', []));
