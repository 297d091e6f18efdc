const ports: MessagePort[] = [];
let count = 0;

self.addEventListener('connect', (event) => {
  const [port] = (event as MessageEvent).ports;
  ports.push(port);
  port.onmessage = ({ data }) => {
    const isAddition = typeof data === 'string';
    const writes = isAddition ? [data, ++count] : data;
    for (const other of ports) if (other !== port) other.postMessage(writes);
    if (isAddition) port.postMessage({ writes });
  };
});
