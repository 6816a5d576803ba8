import type { Json } from '@/lib/engine/json/values';
import { CannotEvaluate } from '@/lib/importers/classic/errors';
import type { Session } from '@/lib/importers/classic/session';
import {
  Deferred,
  type DeferredType,
  not,
  whyDeferred,
} from '@/lib/importers/classic/values/deferred';
import { parseBoolean } from '@/lib/importers/classic/values/given';
import { Table } from '@/lib/importers/classic/values/table';
import { Password, type Value } from '@/lib/importers/classic/values/value';
import { interpolated, mapTexts } from './texts';

const REFERENCE = /^([a-z_]\w*)((?:\.\w+|\[(?:\d+|'[^']*'|"[^"]*")\])*)$/i;
const LITERAL = /^(?:'([^']*)'|"([^"]*)"|(-?\d+)|(true|false))$/i;

function refuse(expression: string): never {
  throw new CannotEvaluate(
    `The import does not evaluate {{ ${expression} }}. Use a plain variable.`,
  );
}

/** The part of Ansible's templating that only looks variables up. */
export class Jinja {
  constructor(
    private readonly session: Session,
    /** Each is expanded when it is used, as Ansible does. */
    private readonly variables: ReadonlyMap<string, Json> = new Map(),
    private readonly values: ReadonlyMap<string, Value> = new Map(),
    private readonly depth = 0,
  ) {}

  withVariables(added: Record<string, Json>): Jinja {
    const variables = new Map([...this.variables, ...Object.entries(added)]);
    this.session.budget.spend(variables.size);
    return new Jinja(this.session, variables, this.values, this.depth);
  }

  withValue(name: string, value: Value): Jinja {
    return new Jinja(
      this.session,
      this.variables,
      new Map([...this.values, [name, value]]),
      this.depth,
    );
  }

  expand(json: Json): Value {
    return mapTexts(json, (text) => this.expandText(text));
  }

  /** A `when` clause. */
  test(clause: Json): boolean | Deferred {
    if (typeof clause !== 'string') return Boolean(clause);
    const text = clause.trim().replace(/\s*\|\s*bool$/, '');
    const [, negated] = /^not\s+(\S+)$/.exec(text) ?? [];
    if (negated) {
      const inner = this.test(negated);
      return inner instanceof Deferred ? not(inner) : !inner;
    }
    const [, left, operator, right = ''] = /^(\S+?)\s*([=!]=)\s*(.+)$/.exec(text) ?? [];
    if (!left) {
      const value = this.evaluate(text, 'bool');
      if (value instanceof Deferred) return value.type === 'bool' ? value : refuse(text);
      return typeof value === 'string' ? (parseBoolean(value) ?? value !== '') : Boolean(value);
    }
    const sides = [this.evaluate(left), this.evaluate(right)].map(interpolated);
    const isOpen = sides.some((side) => side instanceof Deferred);
    if (!isOpen) return (sides[0] === sides[1]) === (operator === '==');
    const same = new Deferred('bool', 'equals', sides);
    return operator === '==' ? same : not(same);
  }

  private expandText(text: string): Value {
    this.session.budget.spendText(text.length + 1);
    if (text.startsWith('$ANSIBLE_VAULT;')) return new Password(undefined);
    if (text.includes('{%'))
      throw new CannotEvaluate('The import does not evaluate {% … %}. Write the text out.');
    const pieces = text.split(/\{\{([^{}]*)\}\}/);
    if (pieces.some((piece) => piece.includes('{{'))) refuse('…');
    if (pieces.length === 3 && pieces[0] === '' && pieces[2] === '')
      return this.evaluate(pieces[1] ?? '');
    return this.session.concat(
      pieces.map((piece, index) => (index % 2 === 1 ? interpolated(this.evaluate(piece)) : piece)),
    );
  }

  private evaluate(written: string, type?: DeferredType): Value {
    const expression = written.trim();
    const [, single, double, digits, word] = LITERAL.exec(expression) ?? [];
    if (digits ?? word) return digits ? Number(digits) : /true/i.test(expression);
    if ((single ?? double) !== undefined) return single ?? double ?? '';
    const [, name = '', accessors = ''] = REFERENCE.exec(expression) ?? refuse(expression);
    const keys = [...accessors.matchAll(/\.(\w+)|\[['"]?(.*?)['"]?\]/g)].map(
      (match) => match[1] ?? match[2] ?? '',
    );
    if (name === 'ansible_env' && keys[0]) return this.session.environment(keys[0]);
    const root = this.lookUp(name);
    if (root === undefined) {
      return this.session.parameter(
        [name, ...keys].join('.'),
        type,
        `The Ansible variable ${expression}.`,
      );
    }
    return keys.reduce((value: Value, key) => {
      if (value instanceof Deferred)
        throw new CannotEvaluate(`${expression} ${whyDeferred(value)}`);
      const member =
        value instanceof Table
          ? value.get(key)
          : Array.isArray(value)
            ? value[Number(key)]
            : undefined;
      if (member === undefined)
        throw new CannotEvaluate(`${expression} is not defined. Define it.`);
      return member;
    }, root);
  }

  private lookUp(name: string): Value | undefined {
    if (this.values.has(name)) return this.values.get(name);
    const given = this.session.given(name);
    const defined = this.variables.get(name);
    if (given !== undefined || defined === undefined) return given;
    this.session.budget.checkDepth(this.depth);
    const value = new Jinja(this.session, this.variables, this.values, this.depth + 1).expand(
      defined,
    );
    this.session.secrets.consider(name, value);
    return value instanceof Password ? this.session.secrets.refer(name, undefined) : value;
  }
}
