import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import type { Readable } from 'node:stream';
import { quote } from '@/lib/ssh/install/script';
import { start, type CommandResult } from './process';

/** Reads up to the line of `mark`, which holds the exit code. A shell that dies gives none. */
function readUntil(mark: string, stream: Readable) {
  const ending = new RegExp(`${mark} (\\d+)\\n`);
  return new Promise<{ text: string; code?: number }>((resolve) => {
    let text = '';
    function finish(result: { text: string; code?: number }) {
      stream.off('data', take).off('close', giveUp);
      resolve(result);
    }
    function take(chunk: string) {
      text += chunk;
      const found = ending.exec(text);
      if (found) finish({ text: text.slice(0, found.index), code: Number(found[1]) });
    }
    const giveUp = () => finish({ text });
    stream.on('data', take).on('close', giveUp);
  });
}

/**
 * Shells that stay inside a host, each for one command at a time. Entering it anew takes four
 * processes, and a fork of the test's own large one.
 */
export class Shells {
  readonly #idle = new Set<ChildProcessWithoutNullStreams>();

  constructor(private readonly inside: (argv: string[]) => Promise<string[]>) {}

  async run(command: string | string[]): Promise<CommandResult> {
    const [idle] = this.#idle;
    if (idle) this.#idle.delete(idle);
    const shell = idle ?? (await this.#open());

    const mark = randomUUID();
    const script =
      typeof command === 'string'
        ? `set -e; eval ${quote(command)}`
        : `exec ${command.map(quote).join(' ')}`;
    const reading = Promise.all([readUntil(mark, shell.stdout), readUntil(mark, shell.stderr)]);
    shell.stdin.write(`(${script}) </dev/null; echo ${mark} $?; echo ${mark} 0 >&2\n`);
    const [stdout, stderr] = await reading;
    if (stdout.code !== undefined && stderr.code !== undefined) this.#idle.add(shell);
    return { code: stdout.code ?? 128, stdout: stdout.text, stderr: stderr.text };
  }

  async #open(): Promise<ChildProcessWithoutNullStreams> {
    const shell = start(await this.inside(['sh']));
    shell.stdin.on('error', () => undefined);
    for (const stream of [shell.stdout, shell.stderr]) {
      stream.setEncoding('utf8').once('close', () => this.#idle.delete(shell));
    }
    return shell;
  }
}
