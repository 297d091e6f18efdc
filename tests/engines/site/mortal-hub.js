// The real hub, in a worker that a test can end without warning. No driver can do that in every engine.
import './hub-copy.js';

// Several workers may run this file. Only the one that is the hub opens the database.
let isHub = false;
const { open } = IDBFactory.prototype;
IDBFactory.prototype.open = function (...args) {
  isHub = true;
  return open.apply(this, args);
};

const orders = new BroadcastChannel(`mortal:${self.name.split(':')[1]}`);
orders.onmessage = ({ data }) => {
  if (data !== 'die' || !isHub) return;
  orders.postMessage('dying');
  self.close();
};
