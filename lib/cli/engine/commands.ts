import type { Invocation } from './arguments';

export interface Option {
  short?: string;
  /** Names the value in help. Without it or `choices`, the option is a switch. */
  value?: string;
  choices?: string[];
  aliases?: string[];
  required?: boolean;
  help: string;
}

export interface Command {
  help: string;
  options?: Record<string, Option>;
  /** Names the one operand that it may take. */
  operand?: string;
  commands?: Record<string, Command>;
  /** Gives the exit code. Commands load on demand, to keep start-up short. */
  run?(invocation: Invocation): Promise<number>;
}

const FORMATS = ['json', 'pretty-json', 'yaml'];

function outputFormat(...more: string[]): Record<string, Option> {
  const help = 'How to print the result. The default is JSON when piped';
  return { 'output-format': { short: 'o', choices: [...FORMATS, ...more], help } };
}

function input(thing: string): Record<string, Option> {
  return {
    input: { short: 'i', value: 'TEXT', help: `The ${thing}, as JSON or YAML` },
    file: { short: 'f', value: 'FILE', help: `A file with the ${thing}, or - for stdin` },
  };
}

const WHAT_IF: Record<string, Option> = {
  'what-if': {
    short: 'w',
    aliases: ['dry-run', 'noop'],
    help: 'Show what would change, and change nothing',
  },
};

const DOCUMENT = { ...input('document'), ...outputFormat() };

const runDocument: Command['run'] = async (invocation) =>
  (await import('./config')).runDocumentCommand(invocation);

const CONFIG: Command = {
  help: 'Run a DSC document on this machine',
  options: {
    parameters: {
      short: 'p',
      value: 'TEXT',
      help: "Parameters, as JSON or YAML. They override the file's",
    },
    'parameters-file': {
      short: 'f',
      value: 'FILE',
      help: 'A file with parameters, or - for stdin',
    },
    'system-root': { short: 'r', value: 'DIR', help: 'What systemRoot() gives' },
  },
  commands: {
    get: { help: 'Read the state of each instance', options: DOCUMENT, run: runDocument },
    test: { help: 'Compare each instance with the document', options: DOCUMENT, run: runDocument },
    set: {
      help: 'Change whatever differs',
      options: { ...DOCUMENT, ...WHAT_IF },
      run: runDocument,
    },
  },
};

export const ROOT: Command = {
  help: "Mooring's engine. These commands need no server, and take the flags of Microsoft's dsc",
  options: {
    'trace-level': {
      short: 'l',
      choices: ['error', 'warn', 'warning', 'info', 'debug', 'trace'],
      help: 'How much to log. The default is warn',
    },
    'trace-format': { short: 't', choices: ['default', 'plaintext', 'json'], help: 'How to log' },
    'progress-format': {
      short: 'p',
      choices: ['default', 'none', 'json'],
      help: 'Accepted for dsc. No progress is shown',
    },
    'ignore-settings-file': { help: 'Do not read dsc.settings.json' },
  },
  commands: {
    config: CONFIG,
    agent: {
      help: "Serve a Mooring server's requests on stdin and stdout",
      options: {
        'state-dir': { value: 'DIR', required: true, help: 'A private folder for state' },
      },
      async run({ options }) {
        const { serveStdio } = await import('@/lib/engine/agent/serve-stdio');
        // Stdin, or work abandoned at its deadline, would keep the process alive.
        return process.exit(await serveStdio(String(options['state-dir'])));
      },
    },
  },
};
