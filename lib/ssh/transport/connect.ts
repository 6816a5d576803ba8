import { once } from 'node:events';
import { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { limitVariable, readLimits } from '@/lib/engine/protocol/limits';
import { HostError } from '@/lib/ssh/errors';
import type { Endpoint, Login } from '@/lib/ssh/types';
import { unlessAborted, within } from '@/lib/ssh/waiting';
import { leaseBastion } from './bastions';
import type { Connection } from './connection';
import {
  bareAddress,
  blameJumpHost,
  describeEndpoint,
  explainDialFailure,
  explainForwardFailure,
  HandshakeDropped,
} from './failures';
import { handshake, type Handshake, type HandshakeOptions } from './handshake';
import { inTurn } from './turns';

const ATTEMPTS = 5;
const FIRST_PAUSE_MS = 150;

function inConnectTime<T>(endpoint: Endpoint, work: Promise<T>, signal?: AbortSignal): Promise<T> {
  const { connectSeconds } = readLimits();
  const late = () =>
    new HostError(
      'unreachable',
      `${describeEndpoint(endpoint)} did not answer in ${connectSeconds} seconds (${limitVariable('connectSeconds')}). Check that the host is up and that no firewall drops the port.`,
    );
  return within(connectSeconds, unlessAborted(work, signal), late);
}

async function dialDirectly(endpoint: Endpoint, signal?: AbortSignal): Promise<Duplex> {
  // An empty address would mean this machine.
  if (!bareAddress(endpoint)) throw new HostError('unreachable', 'The host has no address.');
  // Nagle's algorithm would hold back each small message for the peer's delayed acknowledgement.
  const socket = new Socket().setNoDelay(true).on('error', () => undefined);
  try {
    socket.connect({ host: bareAddress(endpoint), port: endpoint.port });
    await inConnectTime(endpoint, once(socket, 'connect'), signal);
    return socket;
  } catch (error) {
    socket.destroy();
    throw error instanceof HostError ? error : explainDialFailure(endpoint, error);
  }
}

async function dialThrough(
  bastion: Connection,
  endpoint: Endpoint,
  signal?: AbortSignal,
): Promise<Duplex> {
  const opening = bastion.forward(bareAddress(endpoint), endpoint.port);
  try {
    return await inConnectTime(endpoint, opening, signal);
  } catch (error) {
    // The bastion may still succeed after the wait was given up.
    opening.then((channel) => channel.destroy()).catch(() => undefined);
    const timedOut = error instanceof HostError && error.kind === 'unreachable';
    throw timedOut || !(error instanceof Error) ? error : explainForwardFailure(endpoint, error);
  }
}

async function reachWithRetries(
  endpoint: Endpoint,
  options: HandshakeOptions,
  bastion?: Connection,
): Promise<Handshake> {
  const { signal } = options;
  async function attempt(): Promise<Handshake> {
    signal?.throwIfAborted();
    const socket = await (bastion
      ? dialThrough(bastion, endpoint, signal)
      : dialDirectly(endpoint, signal));
    return handshake(endpoint, socket, options);
  }

  for (let count = 1; ; count++) {
    try {
      return await inTurn(describeEndpoint(endpoint), attempt);
    } catch (error) {
      signal?.throwIfAborted();
      if (!(error instanceof HandshakeDropped) || count === ATTEMPTS) throw error;
    }
    await unlessAborted(sleep(FIRST_PAUSE_MS * 2 ** (count - 1) * (0.5 + Math.random())), signal);
  }
}

/** Gets as far as `options` asks with the SSH server at `endpoint`, through its jump hosts. */
export async function reach(endpoint: Endpoint, options: HandshakeOptions): Promise<Handshake> {
  const { jump } = endpoint;
  if (!jump) return reachWithRetries(endpoint, options);

  const lease = leaseBastion(jump, connect);
  try {
    const bastion = await unlessAborted(lease.connection, options.signal).catch((error) => {
      throw blameJumpHost(jump, error);
    });
    const reached = await reachWithRetries(endpoint, options, bastion);
    reached.connection.lost.addEventListener('abort', lease.release);
    return reached;
  } catch (error) {
    lease.release();
    throw error;
  }
}

export async function connect(
  login: Login,
  options: Pick<HandshakeOptions, 'onStage' | 'signal'> = {},
): Promise<Connection> {
  const preferredKeyTypes = [login.hostKey.algorithm];
  return (await reach(login, { ...options, login, preferredKeyTypes })).connection;
}
