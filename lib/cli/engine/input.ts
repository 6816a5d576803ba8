import { existsSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { type GivenParameters, parameterValues } from '@/lib/engine/document/parameters';
import { readDocumentFile } from '@/lib/engine/document/read-file';
import { loadSource, type Source } from '@/lib/engine/document/source';
import type { Limits } from '@/lib/engine/protocol/limits';
import type { Run } from '@/lib/engine/run/types';
import { messageOf } from '@/lib/engine/text/errors';
import type { Invocation } from './arguments';
import { CommandError, EXIT } from './exit';

export interface InputText {
  name: string;
  text: string;
}

type Purpose = 'import' | 'importParameters';

async function asInput<Result>(read: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    throw new CommandError(messageOf(error), EXIT.badInput);
  }
}

/** A file of a kind that the engine does not read itself may have an import extension. */
async function importFile(file: string, { names }: Invocation, purpose: Purpose, run: Run) {
  if (/^\.?(json|ya?ml|)$/i.test(extname(file)) || names.includes('validate')) return undefined;
  return (await import('@/lib/engine/external/extensions')).importFile(file, purpose, run);
}

function readFile(
  file: string,
  invocation: Invocation,
  purpose: Purpose,
  run: Run,
): Promise<InputText> {
  return asInput(async () => {
    if (file === '-') return { name: 'stdin', text: readDocumentFile(0, run.limits) };
    const imported = await importFile(file, invocation, purpose, run);
    return { name: file, text: imported ?? readDocumentFile(file, run.limits) };
  });
}

/** What `--input` or `--file` gives. Stdin is read only when asked for. */
export async function readInput(invocation: Invocation, run: Run): Promise<InputText | undefined> {
  const { options } = invocation;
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
  if (file !== undefined) return readFile(file, invocation, 'import', run);
  if (input !== undefined && /^[^\n{]+\.(json|ya?ml)$/i.test(input) && existsSync(input)) {
    throw new CommandError(`${input} is a file. Give it with --file.`, EXIT.badInput);
  }
  return input === undefined ? undefined : { name: 'input', text: input };
}

export async function requireInput(invocation: Invocation, run: Run): Promise<InputText> {
  const given = await readInput(invocation, run);
  if (!given) {
    throw new CommandError(
      'Give --file FILE, --file - for stdin, or --input TEXT.',
      EXIT.badArguments,
    );
  }
  refuseEmpty(given);
  return given;
}

export function refuseEmpty({ name, text }: InputText): void {
  if (text.trim() === '') throw new CommandError(`${name} is empty.`, EXIT.badInput);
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
  invocation: Invocation,
  run: Run,
): Promise<GivenParameters | undefined> {
  const { parameters: inline, 'parameters-file': file } = invocation.options;
  const inputs = [
    ...(file === undefined ? [] : [await readFile(file, invocation, 'importParameters', run)]),
    ...(inline === undefined ? [] : [{ name: 'parameters', text: inline }]),
  ];
  if (inputs.length === 0) return undefined;
  let values = {};
  for (const input of inputs) {
    const { value } = await parseInput(input, run.limits);
    values = { ...values, ...(await asInput(() => parameterValues(value))) };
  }
  return { values, isHostData: false };
}
