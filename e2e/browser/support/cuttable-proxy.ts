import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** Stands between the browser and a server on loopback, and can drop every connection. */
export async function startCuttableProxy(serverUrl: string) {
  const { hostname, port } = new URL(serverUrl);
  const open = new Set<Socket>();
  let isCut = false;

  const proxy = createServer((browser) => {
    if (isCut) return void browser.destroy();
    const server = connect(Number(port), hostname);
    open.add(browser);
    browser.pipe(server).pipe(browser);
    browser.on('error', () => {}).on('close', () => server.destroy());
    server.on('error', () => browser.destroy());
  });
  await once(proxy.listen(0, hostname).unref(), 'listening');

  function cut() {
    isCut = true;
    open.forEach((socket) => socket.destroy());
  }

  return {
    url: `http://${hostname}:${(proxy.address() as AddressInfo).port}`,
    cut,
    restore: () => (isCut = false),
    close() {
      cut();
      proxy.close();
    },
  };
}
