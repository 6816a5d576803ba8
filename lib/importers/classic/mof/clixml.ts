import type { Budget } from '@/lib/importers/classic/budget';
import { Scanner } from '@/lib/importers/classic/scanner';
import { Table } from '@/lib/importers/classic/values/table';
import { Credential, Password, type Value } from '@/lib/importers/classic/values/value';

// The XML in which PowerShell serialises a `$using:` variable into a compiled script.

interface Element {
  tag: string;
  attributes: string;
  text: string;
  children: Element[];
}

const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const NUMBERS = /^(I(16|32|64)|U(16|32|64)|S?By|SB|Sg|Db|D)$/;

function unescape(text: string): string {
  return text
    .replace(/&(\w+);/g, (entity, name: string) => ENTITIES.get(name) ?? entity)
    .replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function parseElement(scanner: Scanner): Element {
  const [, tag = '', attributes = '', closed] =
    scanner.match(/\s*<(\w+)((?:\s+[\w:]+="[^"]*")*)\s*(\/?)>/y) ??
    scanner.unexpected('an element');
  const element: Element = { tag, attributes, text: '', children: [] };
  while (!closed) {
    element.text = scanner.take(/[^<]*/y) ?? '';
    if (scanner.take(`</${tag}>`)) break;
    element.children.push(scanner.nested(() => parseElement(scanner)));
  }
  return element;
}

const attribute = ({ attributes }: Element, name: string) =>
  unescape(new RegExp(`\\s${name}="([^"]*)"`).exec(attributes)?.[1] ?? '');

function objectValue(element: Element, seen: Map<string, Value>): Value {
  const read = (child: Element | undefined) => (child ? valueOf(child, seen) : null);
  const inside = (tags: RegExp) => element.children.filter(({ tag }) => tags.test(tag));
  const [list] = inside(/^(LST|IE|QUE|STK)$/);
  if (list) return list.children.map(read);
  const [entries] = inside(/^DCT$/);
  if (entries) {
    return new Table(
      entries.children.map(({ children: [key, item] }) => [String(read(key)), read(item)]),
    );
  }
  const [primitive] = inside(/^(?!(TN|TNRef|ToString|Props|MS)$)/);
  if (primitive) return read(primitive);
  const members = inside(/^(Props|MS)$/).flatMap(({ children }) => children);
  const table = new Table(
    members.map((member) => [attribute(member, 'N'), read(member)]),
    'object',
  );
  const [userName, password] = [table.get('UserName'), table.get('Password')];
  const isCredential = typeof userName === 'string' && password instanceof Password;
  return isCredential ? new Credential(userName, password) : table;
}

function valueOf(element: Element, seen: Map<string, Value>): Value {
  const { tag, text } = element;
  if (tag === 'Nil') return null;
  if (tag === 'B') return text === 'true';
  // A secure string is encrypted for the account that compiled it.
  if (tag === 'SS') return new Password(undefined);
  if (tag === 'Ref') return seen.get(attribute(element, 'RefId')) ?? null;
  if (NUMBERS.test(tag) && String(Number(text)) === text) return Number(text);
  if (tag !== 'Obj') return unescape(text);
  const value = objectValue(element, seen);
  seen.set(attribute(element, 'RefId'), value);
  return value;
}

export function parseClixml(xml: string, budget: Budget): Value {
  const [root] = parseElement(new Scanner(xml, budget)).children;
  return root ? valueOf(root, new Map()) : null;
}
