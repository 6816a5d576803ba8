import {
  type Alias,
  Composer,
  type CST,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  type Node,
  Parser,
  type Scalar,
  type YAMLError,
  type YAMLMap,
} from 'yaml';
import type { Limits } from '@/lib/engine/protocol/limits';
import {
  entriesOf,
  isObject,
  numberFrom,
  objectFrom,
  type Path,
  type Value,
} from '@/lib/engine/values/value';
import {
  mayRepeatKeys,
  positionFinder,
  type Source,
  SourceError,
  tooDeep,
  tooLarge,
  tooManyAliases,
} from './source';

type Refuse = (detail: string, offset: number) => SourceError;

/** The parser's stack also holds the document and the scalar under way. */
const STACK_OVERHEAD = 3;

const HINTS: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: ' Indent with spaces.',
  BLOCK_AS_IMPLICIT_KEY: ' Check the indentation, and quote any text that holds ": ".',
  BAD_DQ_ESCAPE: ' Use single quotes around text with backslashes.',
};

/** Traces of pasting, for which the parser's own message would mislead. */
const PASTED: [RegExp, string][] = [
  [/^```/, 'Remove the Markdown fence around the document.'],
  [/^\s*(\/\/|\/\*)/, 'A comment must start with "#".'],
  [/^[ -]*\u00a0|:\u00a0/, 'This line has a no-break space. Replace it with a plain one.'],
];

function explain({ code, message, pos: [offset] }: YAMLError, text: string): string {
  const [line = ''] = text.slice(text.lastIndexOf('\n', offset - 1) + 1).split('\n', 1);
  const pasted = PASTED.find(([trace]) => trace.test(line))?.[1];
  return pasted ?? `${message.replace(/\.$/, '')}.${HINTS[code] ?? ''}`;
}

const startOf = (node: unknown) => (isNode(node) ? node.range?.[0] : undefined);

/** Stops at the nesting limit, before the composer's recursion could overflow. */
function* tokensOf(text: string, limits: Limits, refuse: Refuse): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > limits.nestingDepth + STACK_OVERHEAD) {
      throw refuse(tooDeep(limits), parser.offset);
    }
  }
  yield* parser.end();
}

function scalarValue({ value, source = '' }: Scalar): Value {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
  // As in dsc, digits after a leading zero are text: `0644` is a mode, not six hundred.
  if (typeof value === 'bigint' && !/^[-+]?0\d/.test(source)) return numberFrom(value, source);
  return typeof value === 'number' && Number.isFinite(value) ? numberFrom(value, source) : source;
}

function keyText(key: unknown): string | undefined {
  if (!isScalar(key)) return undefined;
  return typeof key.value === 'string' ? key.value : key.source;
}

/** Turns nodes into values, and keeps what aliases expand to within the limits. */
class Converter {
  private readonly anchors = new Map<string, Node>();
  private readonly targets = new Map<Alias, Node>();
  private aliases = 0;
  private aliasBytes = 0;

  constructor(
    private readonly limits: Limits,
    private readonly refuse: Refuse,
  ) {}

  convert(node: unknown, depth: number, parentKey?: string): Value {
    if (!isNode(node)) return null;
    if (isAlias(node)) return this.convert(this.expand(node), depth, parentKey);
    if (node.anchor && (startOf(this.anchors.get(node.anchor)) ?? -1) < (startOf(node) ?? 0)) {
      this.anchors.set(node.anchor, node);
    }
    if (isScalar(node)) return scalarValue(node);
    if (depth >= this.limits.nestingDepth) throw this.fault(tooDeep(this.limits), node);
    if (isMap(node)) return this.convertMap(node, depth + 1, parentKey);
    return node.items.map((item) => this.convert(item, depth + 1));
  }

  offsetOf(root: unknown, path: Path): number {
    let node = root;
    let offset = startOf(root) ?? 0;
    for (const step of path) {
      if (isAlias(node)) node = this.targets.get(node);
      const pair = isMap(node)
        ? node.items.findLast(({ key }) => keyText(key) === step)
        : undefined;
      node = isSeq(node) && typeof step === 'number' ? node.items[step] : pair?.value;
      offset = startOf(pair ? pair.key : node) ?? offset;
    }
    return offset;
  }

  private fault(detail: string, node: unknown): SourceError {
    return this.refuse(detail, startOf(node) ?? 0);
  }

  private expand(alias: Alias): Node {
    const target = this.targets.get(alias) ?? this.anchors.get(alias.source);
    if (!target) {
      const detail = `No anchor is named "${alias.source}". Quote text that starts with "*".`;
      throw this.fault(detail, alias);
    }
    this.targets.set(alias, target);
    const { yamlAliases, documentBytes } = this.limits;
    if (++this.aliases > yamlAliases) throw this.fault(tooManyAliases(this.limits), alias);
    const [start = 0, end = 0] = target.range ?? [];
    this.aliasBytes += end - start;
    if (this.aliasBytes > documentBytes) throw this.fault(tooLarge(this.limits), alias);
    return target;
  }

  private convertMap(node: YAMLMap, depth: number, parentKey: string | undefined): Value {
    const own = new Map<string, Value>();
    const merged = new Map<string, Value>();
    for (const pair of node.items) {
      const key = keyText(pair.key);
      if (key === undefined) {
        throw this.fault('A key must be text. Quote a value that starts with "{".', pair.key);
      }
      if (own.has(key) && !mayRepeatKeys(parentKey)) {
        throw this.fault(`The key "${key}" is given twice.`, pair.key);
      }
      const value = this.convert(pair.value, depth, key);
      const bases = key === '<<' ? [value].flat() : undefined;
      if (!bases?.every(isObject)) {
        own.set(key, value);
        continue;
      }
      for (const [name, member] of bases.flatMap(entriesOf)) {
        if (!merged.has(name)) merged.set(name, member);
      }
    }
    return objectFrom([...merged, ...own]);
  }
}

export function parseYamlSource(text: string, name: string, limits: Limits): Source {
  const positionOf = positionFinder(text);
  const refuse: Refuse = (detail, offset) => new SourceError(name, detail, positionOf(offset));
  // The composer's own check for repeated keys takes quadratic time.
  const composer = new Composer({ schema: 'core', intAsBigInt: true, uniqueKeys: false });
  const documents = [...composer.compose(tokensOf(text, limits, refuse), true, text.length)];
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error) throw refuse(explain(error, text), error.pos[0]);
  const [root, second] = documents
    .map(({ contents }) => contents)
    .filter((node) => node && !(isScalar(node) && node.value === null));
  if (second) {
    throw refuse('A second YAML document starts here. Keep one to a file.', startOf(second) ?? 0);
  }

  const converter = new Converter(limits, refuse);
  const value = converter.convert(root, 0);
  return { name, value, locate: (path) => positionOf(converter.offsetOf(root, path)) };
}
