import { type Limits, limitVariable } from '@/lib/engine/protocol/limits';
import type { Path } from '@/lib/engine/values/value';

/** Something wrong at one place in a document. */
export interface Finding {
  message: string;
  path: Path;
}

/** Carries findings up to the code that knows which file their paths belong to. */
export class FindingsError extends Error {
  constructor(readonly findings: Finding[]) {
    super(findings.map(({ message }) => message).join('\n'));
  }

  static at(path: Path, message: string): FindingsError {
    return new FindingsError([{ path, message }]);
  }
}

/** The same findings, seen from further out. */
export function under(prefix: Path, findings: Finding[]): Finding[] {
  return findings.map(({ message, path }) => ({ message, path: [...prefix, ...path] }));
}

/** `rules[0].name` */
export function pathText(path: Path): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`));
  return steps.join('').replace(/^\./, '');
}

/** `excess` is a sentence without its end, such as "The document has more than 10 instances". */
export function limitMessage(excess: string, limit: keyof Limits): string {
  return `${excess}. Raise the limit with ${limitVariable(limit)}.`;
}

export function tooManyInstances({ instances }: Limits): string {
  return limitMessage(`The document has more than ${instances} instances`, 'instances');
}
