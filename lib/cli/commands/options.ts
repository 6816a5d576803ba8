import { InvalidArgumentError, Option, type Command } from 'commander';

export interface OutputOptions {
  outputFormat: 'text' | 'json';
}

export const outputOption = (...more: string[]) =>
  new Option('-o, --output-format <format>', 'how to print the result')
    .choices(['text', 'json', ...more])
    .default('text');

/** For an option that narrows a command, and would not if it were empty or given twice. */
function narrowing(text: string, earlier: string | undefined): string {
  if (text.trim() === '') throw new InvalidArgumentError('It is empty.');
  if (earlier !== undefined) throw new InvalidArgumentError('Give it once.');
  return text;
}

function parseTarget(text: string, earlier: string | undefined): string {
  // Either slip would reach other hosts than were meant: an unset shell variable, all of them.
  if (text.trim() === '') throw new InvalidArgumentError('It is empty. "*" means every host.');
  if (earlier !== undefined) {
    throw new InvalidArgumentError('Give it once: a space in it is "and", and a comma "or".');
  }
  return text;
}

export const targetOption = (
  description = 'which hosts, such as web-*, tag:web or "env:prod !db-1"',
) => new Option('--target <selector>', description).argParser(parseTarget);

/** An option that may be given many times. */
export const repeatedOption = (flags: string, description: string) =>
  new Option(flags, `${description} (repeatable)`).argParser(
    (value, earlier: string[] | undefined) => [...(earlier ?? []), value],
  );

export function wholeNumber(minimum: number, maximum: number) {
  return (text: string): number => {
    const number = /^\d+$/.test(text) ? Number(text) : NaN;
    if (number >= minimum && number <= maximum) return number;
    throw new InvalidArgumentError(`It must be a whole number from ${minimum} to ${maximum}.`);
  };
}

export const limitOption = (description: string) =>
  new Option('--limit <count>', description).argParser(wholeNumber(1, 1_000_000_000));

export function variableOptions(command: Command): Command {
  return command
    .addOption(repeatedOption('--var <key=value>', 'set a variable; dots in the key nest'))
    .addOption(repeatedOption('--unset <key>', 'remove a variable'));
}

export function scopeOptions(command: Command): Command {
  return command
    .addOption(targetOption())
    .option('--configuration <name>', 'only this configuration', narrowing)
    .option('--resource <name>', 'only the resource with this name', narrowing)
    .option('--property <name>', 'only this property', narrowing);
}
