/** Set by Mooring's own listener on every request, over whatever the client sent. */
export const CLIENT_ADDRESS_HEADER = 'x-mooring-client-address';

/** Each proxy appends the address it saw, so only the last entries can be believed. */
export function clientAddress(peer: string, forwardedFor: string, trustedProxies: number): string {
  const hops = [...forwardedFor.split(',').map((hop) => hop.trim()), peer].filter(Boolean);
  return hops.slice(-1 - trustedProxies)[0]?.slice(0, 64) ?? '';
}
