import { FileError } from '@/lib/importers/classic/errors';

export type DeferredType = 'string' | 'int' | 'bool' | 'array' | 'object';
export type Operand = string | number | boolean | Deferred;
export type Text = string | Deferred;

const LARGEST_EXPRESSION = 10_000;

/** A value that is known only when the document runs: a call of a DSC v3 function. */
export class Deferred {
  private readonly size: number;

  constructor(
    readonly type: DeferredType,
    /** A function, or `[]` for an index, or `` for an operand that is expression text already. */
    readonly call: string,
    readonly operands: Operand[],
    /** For a parameter: what to tell the person who must fill it in. */
    readonly description?: string,
  ) {
    const sizes = operands.map((operand) => (operand instanceof Deferred ? operand.size : 1));
    this.size = sizes.reduce((sum, size) => sum + size, 1);
    if (this.size > LARGEST_EXPRESSION) {
      throw new FileError(`An expression grows past the limit of ${LARGEST_EXPRESSION} parts.`);
    }
  }

  get parameterName(): string | undefined {
    return this.call === 'parameters' ? String(this.operands[0]) : undefined;
  }

  /** Itself and every call inside it. */
  calls(): Deferred[] {
    const inner = this.operands.filter((operand) => operand instanceof Deferred);
    return [this, ...inner.flatMap((operand) => operand.calls())];
  }

  /** The expression, without its brackets. */
  toString(): string {
    if (this.call === '') return String(this.operands[0]);
    const operands = this.operands.map((operand) =>
      typeof operand === 'string' ? `'${operand.replaceAll("'", "''")}'` : String(operand),
    );
    if (this.call === '[]') return `${operands[0]}[${operands[1]}]`;
    return `${this.call}(${operands.join(', ')})`;
  }
}

export function environmentVariable(name: string): Deferred {
  return new Deferred('string', 'envvar', [name]);
}

/** The literal and deferred pieces that a text is made of. */
export function partsOf(text: Text): Text[] {
  if (typeof text === 'string') return [text];
  if (text.call === 'concat') return text.operands as Text[];
  return [text.type === 'string' ? text : new Deferred('string', 'string', [text])];
}

export function concat(texts: Text[]): Text {
  const parts: Text[] = [];
  for (const part of texts.flatMap(partsOf)) {
    const last = parts.at(-1);
    if (typeof part === 'string' && typeof last === 'string') parts[parts.length - 1] = last + part;
    else if (part !== '') parts.push(part);
  }
  return parts.length > 1 ? new Deferred('string', 'concat', parts) : (parts[0] ?? '');
}

/** A text for people and for look-ups, where `{Name}` stands for a deferred part. */
export function labelOf(text: Text): string {
  const label = (part: Text) =>
    typeof part === 'string' ? part : `{${part.parameterName ?? String(part)}}`;
  return partsOf(text).map(label).join('');
}

export function not(condition: Deferred): Deferred {
  const [inner] = condition.operands;
  if (condition.call === 'not' && inner instanceof Deferred) return inner;
  return new Deferred('bool', 'not', [condition]);
}

export function both(outer: Deferred | undefined, inner: Deferred): Deferred {
  return outer ? new Deferred('bool', 'and', [outer, inner]) : inner;
}

/** PowerShell and the classic resources compare text without regard to case. */
export function equalsIgnoringCase(left: Text, right: Text): Deferred {
  const lower = (text: Text) =>
    typeof text === 'string' ? text.toLowerCase() : new Deferred('string', 'toLower', [text]);
  return new Deferred('bool', 'equals', [lower(left), lower(right)]);
}

/** Completes "… because it …" for something that needs the value now. */
export function whyDeferred(value: Deferred): string {
  const calls = value.calls();
  const name = calls.find((call) => call.parameterName)?.parameterName;
  if (name) return `depends on the parameter ${name}. Give it with --param ${name}=VALUE.`;
  const secret = calls.find(({ call }) => call === 'secret');
  if (secret) return 'depends on a secret. Pass the secret on unchanged.';
  const variable = calls.find(({ call }) => call === 'envvar')?.operands[0];
  const remedy = variable ? `Give it with --param env:${variable}=VALUE.` : 'Write the value out.';
  return `is known only on the host. ${remedy}`;
}
