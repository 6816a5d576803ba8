import { CannotEvaluate } from './errors';
import { isSecret } from './secrets';
import type { Session } from './session';
import { Deferred, labelOf, type Text } from './values/deferred';
import { Table } from './values/table';
import { Credential, known, Password, type Value } from './values/value';

// A Script resource gets its `$using:` variables as assignments before its own text. A script and
// the MOF compiled from it both come through here, so they give the same text.

const USING = /\$(?:using:(\w+)|\{using:(\w+)\})/gi;

/** The variables that a script block takes from outside, and its text without `using:`. */
export function usingNames(text: string): { names: string[]; body: string } {
  const names = new Table(
    [...text.matchAll(USING)].map((match) => [match[1] ?? match[2] ?? '', null]),
  );
  return { names: names.keys(), body: text.replace(USING, (use) => use.replace(/using:/i, '')) };
}

const quote = (text: string) => `'${text.replace(/['\u2018-\u201B]/g, '$&$&')}'`;

/** A value filled in on the host travels as Base64, so that no quote in it can end the string. */
function deferredLiteral(value: Deferred): Text[] {
  if (value.type === 'int') return [value];
  if (value.type === 'bool') return [new Deferred('string', 'if', [value, '$true', '$false'])];
  const isText = value.type === 'string';
  const text = isText ? value : new Deferred('string', 'string', [value]);
  const decoded = [
    "[Text.Encoding]::UTF8.GetString([Convert]::FromBase64String('",
    new Deferred('string', 'base64', [text]),
    "'))",
  ];
  return isText ? ['(', ...decoded, ')'] : ['(ConvertFrom-Json (', ...decoded, '))'];
}

function literal(name: string, value: Value, session: Session, depth = 0): Text[] {
  const { budget, secrets } = session;
  const inner = (key: string, item: Value) => literal(key, item, session, depth + 1);
  const between = (lists: Text[][], separator: string) =>
    lists.flatMap((list, index) => (index > 0 ? [separator, ...list] : list));
  budget.spend();
  budget.checkDepth(depth);
  if (value === null || typeof value === 'boolean') return [`$${value}`];
  if (typeof value === 'number') return [String(value)];
  if (value instanceof Deferred) return deferredLiteral(value);
  if (typeof value === 'string') {
    budget.spendText(value.length);
    const text = isSecret(name, value) ? secrets.refer(name, value) : secrets.conceal(value);
    return typeof text === 'string' ? [quote(text)] : deferredLiteral(text);
  }
  if (Array.isArray(value))
    return [
      '@(',
      ...between(
        value.map((item) => inner('', item)),
        ', ',
      ),
      ')',
    ];
  if (value instanceof Table) {
    const entries = value.entries().toSorted(([left], [right]) => left.localeCompare(right, 'en'));
    const pairs = entries.map(([key, item]) => [`${quote(key)} = `, ...inner(key, item)]);
    return [value.kind === 'object' ? '[pscustomobject]@{ ' : '@{ ', ...between(pairs, '; '), ' }'];
  }
  if (value instanceof Password) {
    const { text } = value;
    const secret = text instanceof Deferred ? text : secrets.refer(value.name ?? name, text);
    return ['(ConvertTo-SecureString ', ...deferredLiteral(secret), ' -AsPlainText -Force)'];
  }
  if (value instanceof Credential) {
    const password = inner(`${labelOf(value.userName)}-password`, value.password);
    return ['(New-Object PSCredential ', ...inner('', value.userName), ', ', ...password, ')'];
  }
  known(value);
  throw new CannotEvaluate(`$using:${name} cannot be written into a script. Pass a plain value.`);
}

/** `$using:Node.Name` needs one entry of `$Node`, not all its others with their passwords. */
function neededPart(value: Value, uses: RegExpExecArray[]): Value {
  if (!(value instanceof Table)) return value;
  const members = new Set(uses.map((use) => use[2]?.toLowerCase() ?? ''));
  if ([...members].some((member) => !value.has(member))) return value;
  return new Table(
    value.entries().filter(([key]) => members.has(key.toLowerCase())),
    value.kind,
  );
}

/** The assignments that go before `body`. */
export function withUsingValues(values: [string, Value][], body: string, session: Session): Text {
  const sorted = values.toSorted(([left], [right]) => left.localeCompare(right, 'en'));
  const lines = sorted.flatMap(([name, value]) => {
    session.budget.spendText(body.length);
    const uses = [...body.matchAll(new RegExp(`\\$\\{?(${name})\\b(?:\\.(\\w+))?`, 'gi'))];
    const spelling = uses[0]?.[1] ?? name;
    return [`$${spelling} = `, ...literal(spelling, neededPart(value, uses), session), '\n'];
  });
  return session.concat(lines);
}
