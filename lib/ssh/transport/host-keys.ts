import type { Endpoint, HostKey } from '@/lib/ssh/types';
import { reach } from './connect';
import { HOST_KEY_TYPES, hostKeyChanged } from './handshake';

async function scan(endpoint: Endpoint, preferredKeyTypes: string[]): Promise<HostKey> {
  const { connection, hostKey } = await reach(endpoint, { preferredKeyTypes });
  connection.close();
  return hostKey;
}

/** The key that the host shows, of the same type as `expected` if it has one. Sends no credential. */
export function scanHostKey(endpoint: Endpoint, expected?: HostKey): Promise<HostKey> {
  return scan(endpoint, expected ? [expected.algorithm] : []);
}

/** Finds which of the host's keys has this fingerprint. */
export async function matchHostKey(endpoint: Endpoint, fingerprint: string): Promise<HostKey> {
  const wanted = `SHA256:${fingerprint.trim().replace(/^SHA256:|=+$/gi, '')}`;
  const first = await scan(endpoint, HOST_KEY_TYPES);
  let key = first;
  let untried = HOST_KEY_TYPES;
  while (key.fingerprint !== wanted) {
    // The host shows the first type that it has, so it has none of those before it.
    const position = untried.indexOf(key.algorithm);
    untried = position < 0 ? [] : untried.slice(position + 1);
    if (untried.length === 0) throw hostKeyChanged(endpoint, wanted, first);
    key = await scan(endpoint, untried);
  }
  return key;
}
