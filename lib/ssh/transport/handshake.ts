import type { Duplex } from 'node:stream';
import ssh2, { type ClientErrorExtensions, type ServerHostKeyAlgorithm } from 'ssh2';
import { limitVariable, readLimits } from '@/lib/engine/protocol/limits';
import { HostError } from '@/lib/ssh/errors';
import { hostText } from '@/lib/ssh/host-text';
import { describePublicKey } from '@/lib/ssh/keys/wire';
import type { Endpoint, HostKey, Login } from '@/lib/ssh/types';
import { unlessAborted, within } from '@/lib/ssh/waiting';
import { Connection } from './connection';
import { describeEndpoint, HandshakeDropped } from './failures';
import { signInAttempts } from './sign-in';

const HOST_KEY_ALGORITHMS: ServerHostKeyAlgorithm[] = [
  'ssh-ed25519',
  'ecdsa-sha2-nistp256',
  'ecdsa-sha2-nistp384',
  'ecdsa-sha2-nistp521',
  'rsa-sha2-512',
  'rsa-sha2-256',
  'ssh-rsa',
];

const keyTypeOf = (algorithm: string) => (algorithm.startsWith('rsa-') ? 'ssh-rsa' : algorithm);

export const HOST_KEY_TYPES = [...new Set(HOST_KEY_ALGORITHMS.map(keyTypeOf))];

/** A host has several keys, and shows the first on this list that it has. */
function algorithmsPreferring(keyTypes: string[]): ServerHostKeyAlgorithm[] {
  const isPreferred = (algorithm: string) => Number(keyTypes.includes(keyTypeOf(algorithm)));
  return HOST_KEY_ALGORITHMS.toSorted((left, right) => isPreferred(right) - isPreferred(left));
}

export function hostKeyChanged(endpoint: Endpoint, expected: string, offered: HostKey): HostError {
  return new HostError(
    'host-key-changed',
    `${describeEndpoint(endpoint)} shows the host key ${offered.fingerprint}, not the expected ${expected}. Either the host was reinstalled or something else answers at its address.`,
    offered,
  );
}

export interface HandshakeOptions {
  preferredKeyTypes: string[];
  /** Without it, the handshake ends once the host has proved its key. */
  login?: Login;
  onStage?: (stage: 'host-key' | 'sign-in') => void;
  signal?: AbortSignal;
}

export interface Handshake {
  connection: Connection;
  hostKey: HostKey;
}

function explain(
  endpoint: Endpoint,
  stage: 'greeting' | 'host-key' | 'sign-in',
  error?: Error & ClientErrorExtensions,
): HostError {
  const cause = error ? hostText(error.message) : 'the host closed the connection';
  if (error?.level === 'agent') {
    return new HostError('authentication', `The ssh-agent cannot be used: ${cause}.`);
  }
  if (stage === 'sign-in') {
    const refused = error && error.level !== 'client-socket';
    return new HostError(
      refused ? 'authentication' : 'unreachable',
      `Signing in failed: ${cause}.`,
    );
  }
  const dropped = !error || error.level === 'client-socket' || /before handshake/.test(cause);
  if (stage === 'greeting' && dropped) return new HandshakeDropped(endpoint);
  return new HostError('unreachable', `SSH with ${describeEndpoint(endpoint)} failed: ${cause}.`);
}

/** Speaks SSH on an open socket, which it destroys on any failure. */
export async function handshake(
  endpoint: Endpoint,
  socket: Duplex,
  { preferredKeyTypes, login, onStage, signal }: HandshakeOptions,
): Promise<Handshake> {
  const { connectSeconds } = readLimits();
  const client = new ssh2.Client();
  let stage: 'greeting' | 'host-key' | 'sign-in' = 'greeting';
  let hostKey: HostKey;

  const done = new Promise<void>((resolve, reject) => {
    // Never removed: a socket can still fail after it was ended, and that must not be thrown.
    client.on('error', (error) => reject(explain(endpoint, stage, error)));
    client.on('close', () => reject(explain(endpoint, stage)));
    client.on('ready', resolve);
    client.once('handshake', () => {
      if (!login) return resolve();
      onStage?.((stage = 'sign-in'));
    });
    const nextAttempt = login && signInAttempts(client, login, reject);
    client.connect({
      sock: socket,
      username: login?.user ?? '',
      algorithms: { serverHostKey: algorithmsPreferring(preferredKeyTypes) },
      readyTimeout: 0,
      keepaliveInterval: (connectSeconds * 1000) / 2,
      keepaliveCountMax: 3,
      authHandler: (offered, partlyAccepted, attempt) => {
        const next = nextAttempt?.(offered, partlyAccepted);
        if (next) attempt(next);
      },
      hostVerifier: (blob: Buffer) => {
        if (stage === 'greeting') onStage?.((stage = 'host-key'));
        hostKey = describePublicKey(blob);
        if (!login || hostKey.fingerprint === login.hostKey.fingerprint) return true;
        reject(hostKeyChanged(endpoint, login.hostKey.fingerprint, hostKey));
        return false;
      },
    });
  }).then(() => ({ connection: new Connection(client, socket), hostKey }));

  const late = () => {
    const what = stage === 'sign-in' ? 'finish signing in' : 'answer as an SSH server';
    const limit = `${connectSeconds} seconds (${limitVariable('connectSeconds')})`;
    return new HostError(
      'unreachable',
      `${describeEndpoint(endpoint)} did not ${what} in ${limit}.`,
    );
  };
  try {
    return await within(connectSeconds, unlessAborted(done, signal), late);
  } catch (error) {
    socket.destroy();
    throw error;
  }
}
