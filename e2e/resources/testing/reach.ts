import { connect } from 'node:net';

/** Tries a new TCP connection to a lab host. Only a dropped packet takes the whole wait. */
export function reach(address: string, port: number, waitMs = 20_000) {
  return new Promise<'open' | 'refused' | 'silent'>((resolve) => {
    const socket = connect({ host: address, port, timeout: waitMs });
    const end = (outcome: 'open' | 'refused' | 'silent') => () => {
      socket.destroy();
      resolve(outcome);
    };
    socket.on('connect', end('open')).on('error', end('refused')).on('timeout', end('silent'));
  });
}
