import type { Session } from '@/lib/importers/classic/session';
import { Deferred, labelOf } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import { listOf, Password, type Value } from '@/lib/importers/classic/values/value';
import { cannot, evaluate, type Language } from './dsl/literals';
import { type Token, tokenise } from './dsl/tokens';
import { credentialOf, interpolated } from './texts';

const WORDS = new Map<string, Value>(Object.entries({ true: true, false: false, undef: null }));

/** Puppet's variables and functions, as far as they only pass values on. */
export class PuppetValues implements Language {
  constructor(
    readonly session: Session,
    readonly variables = new Map<string, Value>(),
  ) {}

  child(added: Iterable<[string, Value]> = []): PuppetValues {
    this.session.budget.spend(this.variables.size);
    return new PuppetValues(this.session, new Map([...this.variables, ...added]));
  }

  name({ kind, text }: Token, keys: Value[]) {
    if (kind === 'word') {
      const [titles] = keys;
      const isReference = /^[A-Z]/.test(text) && titles !== undefined;
      if (!isReference)
        return { value: WORDS.has(text) ? (WORDS.get(text) ?? null) : text, taken: 0 };
      const ids = listOf(titles)
        .flat()
        .map((title) => `${text}[${labelOf(interpolated(title))}]`);
      return { value: ids, taken: 1 };
    }
    const name = text.replace(/^\$(::)?/, '');
    const value = this.variables.get(name);
    if (value !== undefined) return { value, taken: 0 };
    const path = [name, ...keys.map((key) => labelOf(interpolated(key)))].join('.');
    return { value: this.outside(path), taken: keys.length };
  }

  call(name: string, args: Value[]): Value | undefined {
    const [first = null, second = null] = args;
    switch (name) {
      case 'Sensitive':
        if (typeof first === 'string') this.session.secrets.learn('password', first);
        return first instanceof Password ? first : new Password(interpolated(first));
      case 'unwrap':
        return first instanceof Password ? (first.text ?? null) : first;
      case 'lookup':
      case 'hiera':
        return typeof first === 'string' ? this.outside(first) : undefined;
      case 'Deferred':
        return this.deferredCall(String(first), listOf(second));
      case 'inline_epp':
        return typeof first === 'string' ? this.template(first, second) : undefined;
      default:
        return undefined;
    }
  }

  outside(name: string): Value {
    return this.session.parameter(name, undefined, `The Puppet value ${name}.`);
  }

  /** The agent would call the function. One that only computes gives the same result now. */
  private deferredCall(name: string, args: Value[]): Value {
    const names = args.map((_, index) => `$argument${index}`);
    const scope = this.child(args.map((value, index) => [`argument${index}`, value]));
    if (!/^[a-z_]\w*$/.test(name)) cannot(`${name}()`);
    return evaluate(tokenise(`${name}(${names.join(',')})`, 'puppet', this.session.budget), scope);
  }

  private template(text: string, values: Value): Value {
    const scope = this.child(values instanceof Table ? values.entries() : []);
    const pieces = text.split(/<%=([^%]*)%>/).map((piece, index) => {
      if (index % 2 === 0) return piece.includes('<%') ? cannot('a template with logic') : piece;
      return interpolated(evaluate(tokenise(piece, 'puppet', this.session.budget), scope));
    });
    return this.session.concat(pieces);
  }
}

/** Unwraps `dsc_type` and `dsc_properties`, and takes `{ user, password }` for a credential. */
export function fromPuppet(value: Value, session: Session, depth = 0): Value {
  const inner = (item: Value) => fromPuppet(item, session, depth + 1);
  session.budget.spend();
  session.budget.checkDepth(depth);
  if (Array.isArray(value)) return value.map(inner);
  if (!(value instanceof Table)) return value;
  const type = value.get('dsc_type');
  if (typeof type === 'string' && value.has('dsc_properties')) {
    const unwrapped = inner(value.get('dsc_properties') ?? null);
    return type.endsWith('[]') && !(unwrapped instanceof Deferred) ? listOf(unwrapped) : unwrapped;
  }
  const isCredential = value.size === 2 && value.has('user') && value.has('password');
  if (isCredential) return credentialOf(value.get('user'), value.get('password'));
  return new Table(value.entries().map(([key, item]) => [key, inner(item)]));
}
