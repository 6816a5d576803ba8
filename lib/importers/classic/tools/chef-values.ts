import type { Session } from '@/lib/importers/classic/session';
import { labelOf } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import { Credential, listOf, Password, type Value } from '@/lib/importers/classic/values/value';
import { cannot, type Language } from './dsl/literals';
import type { Token } from './dsl/tokens';
import { credentialOf, interpolated } from './texts';

const WORDS = new Map<string, Value>(Object.entries({ true: true, false: false, nil: null }));

/** Ruby's local variables, node attributes, and the helpers that build DSC values. */
export class ChefValues implements Language {
  constructor(
    readonly session: Session,
    readonly variables = new Map<string, Value>(),
  ) {}

  name({ text }: Token, keys: Value[]) {
    const value = WORDS.has(text) ? WORDS.get(text) : this.variables.get(text);
    if (value !== undefined) return { value, taken: 0 };
    const path = keys.map((key) => labelOf(interpolated(key)));
    if (text === 'ENV' && path[0]) return { value: this.session.environment(path[0]), taken: 1 };
    if (text !== 'node' || path.length === 0) return cannot(text);
    const name = path.join('.');
    return {
      value: this.session.parameter(name, undefined, `The node attribute ${name}.`),
      taken: keys.length,
    };
  }

  call(name: string, args: Value[]): Value | undefined {
    const [first = null, second] = args;
    switch (name) {
      case 'ps_credential':
        return second === undefined
          ? new Credential('placeholder', new Password(interpolated(first)))
          : credentialOf(first, second);
      case 'cim_instance':
        return second instanceof Table ? second : new Table();
      case 'cim_instance_array':
        return args.slice(1);
      case 'cim_instance_array_helper':
        return listOf(first);
      case 'to_s':
      case 'to_sym':
        return interpolated(first);
      case 'freeze':
        return first;
      default:
        return undefined;
    }
  }
}
