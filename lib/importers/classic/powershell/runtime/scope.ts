import type { Block } from '@/lib/importers/classic/powershell/syntax/tree';
import type { Value } from '@/lib/importers/classic/values/value';

interface Variable {
  value: Value;
  /** Later assignments are converted to it. */
  type?: string;
  /** It holds the nothing of an empty pipeline, which unlike `$null` is not sent down another. */
  isNothing?: boolean;
}

/** A function or a configuration. */
export interface Definition {
  name: string;
  block: Block;
  file: string;
  line: number;
  kind: 'function' | 'configuration' | 'meta-configuration';
}

/** Reads fall through to the caller's scope; writes stay local. */
export class Scope {
  private readonly variables = new Map<string, Variable>();
  private readonly definitions = new Map<string, Definition>();

  constructor(
    private readonly parent?: Scope,
    values: Record<string, Value> = {},
  ) {
    for (const [name, value] of Object.entries(values)) this.set(name, { value });
  }

  get root(): Scope {
    return this.parent?.root ?? this;
  }

  own(name: string): Variable | undefined {
    return this.variables.get(name.toLowerCase());
  }

  find(name: string): Variable | undefined {
    return this.own(name) ?? this.parent?.find(name);
  }

  set(name: string, variable: Variable): void {
    this.variables.set(name.toLowerCase(), variable);
  }

  ownValues(): [string, Value][] {
    return [...this.variables].map(([name, { value }]) => [name, value]);
  }

  forget(name: string): void {
    this.variables.delete(name.toLowerCase());
  }

  define(definition: Definition, name = definition.name): void {
    this.definitions.set(name.toLowerCase(), definition);
  }

  definition(name: string): Definition | undefined {
    return this.definitions.get(name.toLowerCase()) ?? this.parent?.definition(name);
  }
}
