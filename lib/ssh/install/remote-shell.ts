import { randomBytes } from 'node:crypto';
import type { Readable } from 'node:stream';
import type { ClientChannel } from 'ssh2';
import { limitVariable, readLimits } from '@/lib/engine/protocol/limits';
import { HostError, type FailureKind } from '@/lib/ssh/errors';
import { hostSaid, hostText } from '@/lib/ssh/host-text';
import { within } from '@/lib/ssh/waiting';

const KEPT_CHARACTERS = 4096;
const MAX_NOISE_BYTES = 1024 * 1024;

/** One line from the script's `say`. */
export interface Report {
  word: string;
  detail: string;
}

/** Tells the script's lines from those of login scripts and banners. */
export const newMark = () => `mooring-${randomBytes(6).toString('hex')}`;

/** Not the mark alone, which sudo repeats when it refuses the command. */
export const sudoPrompt = (mark: string) => `${mark}-password`;

/** The shell ended. The message is for a caller that knows no better cause. */
export class ShellEnded extends HostError {}

/** A shell on the host that is given commands one by one, and in the end becomes the engine. */
export class RemoteShell {
  private readonly reports: Report[] = [];
  private unread: Buffer = Buffer.alloc(0);
  private bytes = 0;
  private started = false;
  private noise = '';
  private errors = '';
  private failure: unknown;
  private wake: () => void = () => undefined;
  private readonly onData = (chunk: Buffer) => this.read(chunk);

  /** Resolves when the channel has closed, with how the process ended if the host said. */
  readonly ended: Promise<string | undefined>;

  constructor(
    readonly channel: ClientChannel,
    private readonly mark: string,
    lost: AbortSignal,
  ) {
    channel.on('data', this.onData);
    channel.stderr.on('data', (chunk: Buffer) => this.readErrors(chunk));
    this.ended = new Promise((resolve) => {
      channel.on('close', (code?: number | null, signal?: string) => {
        const how = signal ? `on ${hostText(signal)}` : `with exit code ${code}`;
        // The last of the output is delivered a moment after the close.
        setImmediate(resolve, code === undefined ? undefined : how);
      });
    });
    void this.ended.then(() => {
      this.fail(new ShellEnded('install', `The shell on the host ended.${hostSaid(this.output)}`));
    });
    lost.addEventListener('abort', () => this.fail(lost.reason));
    if (lost.aborted) this.fail(lost.reason);
  }

  /** The end of what was printed that is no report. */
  get output(): string {
    return `${this.noise}\n${this.errors}`;
  }

  forgetOutput(): void {
    this.noise = this.errors = '';
  }

  send(line: string): void {
    this.channel.write(`${line}\n`);
  }

  /** Waits for a report with one of these words. Any other is thrown as a failure of this `kind`. */
  async expect(
    words: string[],
    kind: FailureKind = 'install',
    limit: 'readSeconds' | 'changeSeconds' = 'readSeconds',
  ): Promise<Report> {
    const seconds = readLimits()[limit];
    const late = () =>
      new HostError(
        kind,
        `The host did not answer in ${seconds} seconds (${limitVariable(limit)}). A login script or sudo may be waiting for input.${hostSaid(this.output)}`,
      );
    const report = await within(seconds, this.next(), late);
    if (words.includes(report.word)) return report;
    const cause = report.word === 'failed' ? report.detail : 'The host answered out of turn.';
    throw new HostError(kind, cause + hostSaid(this.errors));
  }

  /** Feeds the script's `receive`. */
  async upload(content: Readable): Promise<void> {
    content.on('error', (error) => {
      this.fail(new HostError('install', `The upload could not be read: ${error.message}`));
    });
    try {
      await this.expect(['send']);
      content.pipe(this.channel, { end: false });
      await this.expect(['received'], 'install', 'changeSeconds');
    } finally {
      content.destroy();
    }
  }

  /** After `starting`, gives everything else on stdout to the engine's reader. */
  handOver(reader: (chunk: Buffer) => void): void {
    this.channel.off('data', this.onData).on('data', reader);
    reader(this.unread);
  }

  private async next(): Promise<Report> {
    for (;;) {
      const report = this.reports.shift();
      if (report) return report;
      if (this.failure) throw this.failure;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  private report(word: string, detail = ''): void {
    this.reports.push({ word, detail: hostText(detail) });
    this.wake();
  }

  private fail(error: unknown): void {
    this.failure ??= error;
    this.wake();
  }

  private isFlooded(chunk: Buffer): boolean {
    this.bytes += chunk.length;
    if (this.bytes <= MAX_NOISE_BYTES) return false;
    this.fail(new HostError('install', 'The host printed over 1 MiB before the engine started.'));
    return true;
  }

  private read(chunk: Buffer): void {
    if (this.isFlooded(chunk)) return;
    this.unread = Buffer.concat([this.unread, chunk]);
    for (let end; !this.started && (end = this.unread.indexOf('\n')) >= 0;) {
      const line = this.unread.toString('utf8', 0, end);
      this.unread = this.unread.subarray(end + 1);
      const [mark, word = '', ...rest] = line.split(' ');
      if (mark !== this.mark) {
        this.noise = `${this.noise}${line}\n`.slice(-KEPT_CHARACTERS);
        continue;
      }
      this.report(word, rest.join(' '));
      if (word === 'starting') {
        this.noise = '';
        this.started = true;
      }
    }
  }

  private readErrors(chunk: Buffer): void {
    const [before = '', ...afterPrompts] = (this.errors + chunk.toString()).split(
      sudoPrompt(this.mark),
    );
    this.errors = (before + afterPrompts.join('')).slice(-KEPT_CHARACTERS);
    if (afterPrompts.length > 0 && !this.isFlooded(chunk)) this.report('password');
  }
}
