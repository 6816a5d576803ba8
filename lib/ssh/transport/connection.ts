import { setMaxListeners } from 'node:events';
import type { Duplex } from 'node:stream';
import type { Client, ClientChannel } from 'ssh2';
import { HostError } from '@/lib/ssh/errors';
import { hostText } from '@/lib/ssh/host-text';
import { unlessAborted } from '@/lib/ssh/waiting';

const GOODBYE_MS = 2000;

/** A signed-in SSH connection. */
export class Connection {
  private readonly loss = new AbortController();

  /** Aborted, with a HostError as its reason, once the connection is gone for any cause. */
  readonly lost = this.loss.signal;

  constructor(
    readonly client: Client,
    private readonly socket: Duplex,
  ) {
    setMaxListeners(0, this.lost);
    client.on('error', (error) => {
      const silent = error.level === 'client-timeout';
      this.end(silent ? 'the host stopped answering' : hostText(error.message));
    });
    client.on('end', () => this.end('the host closed it'));
    client.on('close', () => this.end('the host closed it'));
  }

  /** Rejects when the connection is lost. A refusal by the server is a plain Error. */
  exec(command: string): Promise<ClientChannel> {
    return this.openChannel((done) => this.client.exec(command, done));
  }

  forward(address: string, port: number): Promise<ClientChannel> {
    return this.openChannel((done) => this.client.forwardOut('127.0.0.1', 0, address, port, done));
  }

  close(): void {
    this.end('Mooring closed it');
  }

  private openChannel(
    open: (done: (error: Error | undefined, channel: ClientChannel) => void) => void,
  ): Promise<ClientChannel> {
    const opening = new Promise<ClientChannel>((resolve, reject) => {
      open((error, channel) => {
        if (error) return reject(error);
        // Writing to a channel that the host has just closed is reported by its close event.
        resolve(channel.on('error', () => undefined));
      });
    });
    return unlessAborted(opening, this.lost);
  }

  private end(cause: string): void {
    if (this.lost.aborted) return;
    this.loss.abort(new HostError('connection-lost', `The connection was lost: ${cause}.`));
    this.client.end();
    // A dead peer never answers the goodbye.
    setTimeout(() => this.socket.destroy(), GOODBYE_MS).unref();
  }
}
