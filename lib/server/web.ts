import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { CLIENT_ADDRESS_HEADER, clientAddress } from '@/lib/api/http/client-address';
import { SECURITY_HEADERS } from '@/lib/api/http/security-headers';
import { codeOf, messageOf } from '@/lib/engine/text/errors';
import { trustedProxies } from './settings';

/** How long requests under way get to finish. Event streams never do. */
const DRAIN_MS = 500;
/** Longer than a reverse proxy's idle limit, so that it never reuses a closing connection. */
const KEEP_ALIVE_MS = 75_000;

interface Listener {
  url: string;
  /** Until this is called, every request gets 503. */
  serveWith(handler: http.RequestListener): void;
  close(): Promise<void>;
}

function answerStarting(_request: http.IncomingMessage, response: http.ServerResponse): void {
  response.writeHead(503, { 'content-type': 'text/plain', 'retry-after': '1' });
  response.end('Mooring is starting.\n');
}

export async function listen(host: string, port: number): Promise<Listener> {
  const proxies = trustedProxies();
  let handle: http.RequestListener = answerStarting;
  const server = http.createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (request, response) => {
    const forwarded = request.headersDistinct['x-forwarded-for'] ?? [];
    const peer = request.socket.remoteAddress ?? '';
    request.headers[CLIENT_ADDRESS_HEADER] = clientAddress(peer, forwarded.join(','), proxies);
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.setHeader(name, value);
    handle(request, response);
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new Error(`Cannot listen on ${host} port ${port}: ${explain(error)}.`);
  }
  return {
    url: urlOf(server.address() as AddressInfo),
    serveWith: (handler) => void (handle = handler),
    async close() {
      const timer = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
      await new Promise((resolve) => server.close(resolve));
      clearTimeout(timer);
    },
  };
}

function explain(error: unknown): string {
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return 'the port is in use. Stop what uses it, or choose another with --port';
    case 'EACCES':
      return 'ports below 1024 need root. Choose another with --port';
    case 'EADDRNOTAVAIL':
      return 'this machine has no such address';
    default:
      return messageOf(error);
  }
}

function urlOf({ address, family, port }: AddressInfo): string {
  if (address === '0.0.0.0' || address === '::') return `http://127.0.0.1:${port}`;
  return `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`;
}
