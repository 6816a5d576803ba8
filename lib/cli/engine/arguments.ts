import { parseArgs } from 'node:util';
import { didYouMean } from '@/lib/engine/text/suggest';
import type { Command, Option } from './commands';
import { CommandError, EXIT } from './exit';

export interface Invocation {
  /** Such as `['config', 'set']`. */
  names: string[];
  command: Command;
  /** By long name. A switch is the empty string when given. */
  options: Partial<Record<string, string>>;
  operand?: string;
  wantsHelp: boolean;
}

const takesValue = ({ value, choices }: Option) => value !== undefined || choices !== undefined;

function usageError(problem: string, { names }: Invocation): CommandError {
  return new CommandError(
    `${problem} See "${['mooring', ...names].join(' ')} --help".`,
    EXIT.usage,
  );
}

/** Reads options up to the first word that is not one, and gives what is left from there. */
function readOptions(
  args: string[],
  known: Record<string, Option>,
  invocation: Invocation,
): string[] {
  const options = Object.fromEntries(
    Object.entries(known).map(([name, option]) => {
      const type = takesValue(option) ? ('string' as const) : ('boolean' as const);
      return [name, { type, ...(option.short && { short: option.short }) }];
    }),
  );
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'positional') return args.slice(token.index);
    if (token.kind !== 'option') continue;
    if (token.name === 'help' || token.name === 'h') {
      invocation.wantsHelp = true;
      return [];
    }
    const [name, option] =
      Object.entries(known).find(
        ([name, { aliases }]) => name === token.name || aliases?.includes(token.name),
      ) ?? [];
    if (name === undefined || !option) {
      const hint = didYouMean(
        token.rawName,
        Object.keys(known).map((each) => `--${each}`),
      );
      throw usageError(`Unknown option ${token.rawName}.${hint}`, invocation);
    }
    if (takesValue(option) !== (token.value !== undefined)) {
      throw usageError(
        `${token.rawName} ${takesValue(option) ? 'needs a' : 'takes no'} value.`,
        invocation,
      );
    }
    if (option.choices && !option.choices.includes(token.value ?? '')) {
      throw usageError(`${token.rawName} must be one of ${option.choices.join(', ')}.`, invocation);
    }
    const earlier = option.repeats ? (invocation.options[name] ?? []) : [];
    invocation.options[name] = [earlier, token.value ?? ''].flat().join();
  }
  return [];
}

/** A command's own options, and the long forms of those of the commands around it. */
function inherit(outer: Record<string, Option>, own: Record<string, Option> = {}) {
  const shorts = Object.values(own).map(({ short }) => short);
  const inherited = Object.entries(outer).map(([name, option]): [string, Option] => [
    name,
    shorts.includes(option.short) ? { ...option, short: undefined } : option,
  ]);
  return { ...Object.fromEntries(inherited), ...own };
}

/** As in dsc, one letter can mean different things before and after a subcommand. */
export function parseInvocation(root: Command, argv: string[]): Invocation {
  const invocation: Invocation = { names: [], command: root, options: {}, wantsHelp: false };
  let known = inherit({}, root.options);
  let rest = readOptions(argv, known, invocation);
  for (let word = rest[0]; word !== undefined; word = rest[0]) {
    const { commands, operand } = invocation.command;
    const next = commands && Object.hasOwn(commands, word) ? commands[word] : undefined;
    if (next) {
      invocation.names.push(word);
      invocation.command = next;
      known = inherit(known, next.options);
    } else if (operand && invocation.operand === undefined) {
      invocation.operand = word;
    } else if (commands) {
      throw usageError(
        `Unknown command "${word}".${didYouMean(word, Object.keys(commands))}`,
        invocation,
      );
    } else {
      const hint = known.file ? ' Name a file with --file.' : '';
      throw usageError(`Unexpected argument "${word}".${hint}`, invocation);
    }
    rest = readOptions(rest.slice(1), known, invocation);
  }
  const [missing] =
    Object.entries(known).find(
      ([name, { required }]) => required && !(name in invocation.options),
    ) ?? [];
  if (missing && !invocation.wantsHelp) throw usageError(`--${missing} is required.`, invocation);
  return invocation;
}

function section(title: string, rows: [string, string][]): string[] {
  if (rows.length === 0) return [];
  const width = Math.max(...rows.map(([left]) => left.length));
  return ['', `${title}:`, ...rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`)];
}

export function helpText({ names, command }: Invocation): string {
  const { help, options = {}, commands, operand } = command;
  const usage = [
    'mooring',
    ...names,
    '[options]',
    commands && 'COMMAND',
    operand && `[${operand}]`,
  ];
  const optionRows = Object.entries(options).map(([name, option]): [string, string] => {
    const { short, value, choices } = option;
    const flags = `${short ? `-${short},` : '   '} --${name} ${choices ? 'WORD' : (value ?? '')}`;
    return [flags, choices ? `${option.help} (${choices.join(', ')})` : option.help];
  });
  return [
    `Usage: ${usage.filter(Boolean).join(' ')}`,
    '',
    `${help}.`,
    ...section(
      'Commands',
      Object.entries(commands ?? {}).map(([name, each]) => [name, each.help]),
    ),
    ...section('Options', optionRows),
    '',
  ].join('\n');
}
