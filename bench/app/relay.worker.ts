const ports: MessagePort[] = [];

self.addEventListener('connect', (event) => {
  const [port] = (event as MessageEvent).ports;
  ports.push(port);
  port.onmessage = ({ data }) => {
    for (const other of ports) if (other !== port) other.postMessage(data);
  };
});
