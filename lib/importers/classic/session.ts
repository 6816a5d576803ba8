import type { Json, JsonObject } from '@/lib/engine/json/values';
import { Budget } from './budget';
import { attempt, CannotEvaluate, FileError } from './errors';
import type { ClassicHost, ClassicNode } from './model';
import type { Location, Problem } from './result';
import { isSecretName, secretName, Secrets } from './secrets';
import { type GivenFiles, SourceFiles } from './source-files';
import {
  concat,
  Deferred,
  type DeferredType,
  environmentVariable,
  labelOf,
  partsOf,
  type Text,
} from './values/deferred';
import { givenValue } from './values/given';
import type { Value } from './values/value';

/** Everything that the readers of one import share. */
export class Session {
  readonly budget = new Budget();
  readonly secrets = new Secrets();
  readonly files: SourceFiles;
  readonly nodes: ClassicNode[] = [];
  readonly hosts: ClassicHost[] = [];
  /** Where reading has got to, for a failure that does not know its own line. */
  position: Location = { file: '', line: 1 };
  private readonly found = new Map<string, Problem>();
  private readonly parameters: Map<string, [string, Json]>;
  private readonly usedParameters = new Set<string>();

  constructor(files: GivenFiles, parameters: JsonObject) {
    this.files = new SourceFiles(files, this.budget);
    const entries = Object.entries(parameters);
    this.parameters = new Map(entries.map((entry) => [entry[0].toLowerCase(), entry]));
  }

  error(at: Location, message: string): void {
    this.report({ file: at.file, line: at.line, severity: 'error', message });
  }

  warn(at: Location, message: string): void {
    this.report({ file: at.file, line: at.line, severity: 'warning', message });
  }

  /** Reports a failure where it arose, which may be far from where its value was needed. */
  fail(at: Location, failure: CannotEvaluate, consequence: string): void {
    this.error(failure.at ?? at, `${failure.message} ${consequence}`);
  }

  problems(): Problem[] {
    return [...this.found.values()];
  }

  /** Runs one unit of work, so that its failure is a problem and the other files still import. */
  guard(at: Location, work: () => void): void {
    this.position = at;
    try {
      this.budget.timed(work);
    } catch (error) {
      const { file, line } = this.position;
      if (error instanceof FileError) this.error({ file, line: error.line ?? line }, error.message);
      else if (error instanceof CannotEvaluate)
        this.error(error.at ?? { file, line }, error.message);
      else if (!(error instanceof RangeError)) throw error;
      else this.error({ file, line }, 'The file is too deeply nested, or a value in it too large.');
    }
  }

  /** The value given with `--param`, if any. */
  given(name: string, type?: DeferredType): Value | undefined {
    const entry = this.parameters.get(name.toLowerCase());
    if (!entry) return undefined;
    this.usedParameters.add(name.toLowerCase());
    this.secrets.consider(name, entry[1]);
    return givenValue(name, entry[1], type);
  }

  unusedParameters(): string[] {
    const unused = [...this.parameters].filter(([key]) => !this.usedParameters.has(key));
    return unused.map(([, [name]]) => name);
  }

  /** The given value, or else a parameter of the document. A password is a secret instead. */
  parameter(name: string, type?: DeferredType, description?: string): Value {
    const given = this.given(name, type);
    if (given !== undefined) return given;
    if ((type ?? 'string') === 'string' && isSecretName(name)) {
      return new Deferred('string', 'secret', [secretName(name)]);
    }
    return new Deferred(type ?? 'string', 'parameters', [name], description);
  }

  environment(name: string): Value {
    return this.given(`env:${name}`, 'string') ?? environmentVariable(name);
  }

  /**
   * The value of a property. One that cannot be worked out is an error, and becomes a parameter
   * with no default, so that the document cannot run without it.
   */
  property(at: Location, instance: Text, key: string, evaluate: () => Value): Value {
    return attempt(evaluate, (failure) => {
      const name = `${labelOf(instance)}.${key}`;
      const given = this.given(name);
      if (given !== undefined) return given;
      this.fail(
        at,
        failure,
        `Until then, ${key} is the parameter "${name}", which --param can give.`,
      );
      return this.parameter(name, 'string', 'The import could not work out this value.');
    });
  }

  /** Joins texts within the budget. */
  concat(texts: Text[]): Text {
    const parts = texts.flatMap(partsOf);
    this.budget.spend(parts.length);
    const lengths = parts.map((part) => (typeof part === 'string' ? part.length : 1));
    this.budget.spendText(lengths.reduce((sum, length) => sum + length, 0));
    return concat(parts);
  }

  private report(problem: Problem): void {
    // A loop meets the same problem many times.
    this.found.set(JSON.stringify(problem), problem);
  }
}
