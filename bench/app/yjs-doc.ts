import { applyUpdate, Doc } from 'yjs';

export function sharedDoc(name: string): Doc {
  const doc = new Doc();
  const channel = new BroadcastChannel(name);
  doc.on('update', (update, origin) => origin === channel || channel.postMessage(update));
  channel.onmessage = ({ data }) => applyUpdate(doc, data, channel);
  return doc;
}
