import { dirname, resolve } from 'node:path';
import { type GivenParameters, parameterValues } from '@/lib/engine/document/parameters';
import { readDocumentFile } from '@/lib/engine/document/read-file';
import { loadSource, type Source } from '@/lib/engine/document/source';
import type { Limits } from '@/lib/engine/protocol/limits';
import { messageOf } from '@/lib/engine/text/errors';
import type { Invocation } from './arguments';
import { CommandError, EXIT } from './exit';

export interface InputText {
  name: string;
  text: string;
}

async function asInput<Result>(read: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    throw new CommandError(messageOf(error), EXIT.badInput);
  }
}

function readFile(file: string, limits: Limits): Promise<InputText> {
  const name = file === '-' ? 'stdin' : file;
  return asInput(() => ({ name, text: readDocumentFile(file === '-' ? 0 : file, limits) }));
}

/** What `--input` or `--file` gives. Stdin is read only when asked for. */
export async function readInput(
  { options }: Invocation,
  limits: Limits,
): Promise<InputText | undefined> {
  const { input, file } = options;
  if (input !== undefined && file !== undefined) {
    throw new CommandError('Give --input or --file, not both.', EXIT.usage);
  }
  if (file === '-' && options['parameters-file'] === '-') {
    throw new CommandError(
      'Stdin can hold the document or the parameters, not both.',
      EXIT.badInput,
    );
  }
  if (file !== undefined) return readFile(file, limits);
  return input === undefined ? undefined : { name: 'input', text: input };
}

export async function requireInput(invocation: Invocation, limits: Limits): Promise<InputText> {
  const given = await readInput(invocation, limits);
  if (!given) {
    throw new CommandError(
      'Give --file FILE, --file - for stdin, or --input TEXT.',
      EXIT.badArguments,
    );
  }
  if (given.text.trim() === '') throw new CommandError(`${given.name} is empty.`, EXIT.badInput);
  return given;
}

export function parseInput({ name, text }: InputText, limits: Limits): Promise<Source> {
  return asInput(() => loadSource(text, name, limits));
}

/** Where a document's relative paths start. */
export function configRoot({ options: { file } }: Invocation): string {
  if (file !== undefined && file !== '-') return dirname(resolve(file));
  return resolve(process.env.DSC_CONFIG_ROOT ?? '.');
}

/** Undefined when neither `--parameters` nor `--parameters-file` is given. */
export async function readParameters(
  { options }: Invocation,
  limits: Limits,
): Promise<GivenParameters | undefined> {
  const { parameters: inline, 'parameters-file': file } = options;
  const inputs = [
    ...(file === undefined ? [] : [await readFile(file, limits)]),
    ...(inline === undefined ? [] : [{ name: 'parameters', text: inline }]),
  ];
  if (inputs.length === 0) return undefined;
  let values = {};
  for (const input of inputs) {
    const { value } = await parseInput(input, limits);
    values = { ...values, ...(await asInput(() => parameterValues(value))) };
  }
  return { values, isHostData: false };
}
