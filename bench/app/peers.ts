import type { Open, Store } from './store.ts';

const modules = import.meta.glob<{ open: Open }>('./stores/*.ts');

export async function openPeer(peer: string, name: string, port: MessagePort): Promise<Partial<Store>> {
  return (await modules[`./stores/${peer}.ts`]()).open(name, port);
}
