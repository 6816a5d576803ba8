// Next.js runs its own bundle inside the server's process. The gateway crosses over through a
// global, so that there is one fleet and one pool, and Next.js bundles none of the server.

export interface Gateway {
  handle(request: Request): Promise<Response>;
  isSignedIn(headers: Headers): Promise<boolean>;
}

const SLOT = Symbol.for('mooring.gateway');
const shared: typeof globalThis & { [SLOT]?: Gateway } = globalThis;

export function mountGateway(gateway: Gateway): void {
  shared[SLOT] = gateway;
}

export function mountedGateway(): Gateway {
  const gateway = shared[SLOT];
  if (!gateway) throw new Error('Start Mooring with "mooring serve", not with Next.js alone.');
  return gateway;
}
