import { attempt, CannotEvaluate, FileError } from '@/lib/importers/classic/errors';
import { type ClassicNode, LOCALHOST } from '@/lib/importers/classic/model';
import type { Session } from '@/lib/importers/classic/session';
import { type SourceFile, stemOf } from '@/lib/importers/classic/source-files';
import { labelOf } from '@/lib/importers/classic/values/deferred';
import { listOf, Unknown, type Value } from '@/lib/importers/classic/values/value';
import { cannot, evaluate, holds, roundsOf } from './dsl/literals';
import { applyRelations, type Relation } from './dsl/relations';
import { isMark, itemsIn, mentions, splitAt, type Token, tokenise } from './dsl/tokens';
import { attributesOf, readDscResource, relationsOf } from './puppet-resource';
import { PuppetValues } from './puppet-values';
import { interpolated } from './texts';

const DSC_TYPE = /^dsc(_\w+)?$/i;
const ARROWS = ['->', '~>', '<-', '<~'];
const CONTINUING_WORD = /^(else|elsif|inherits|and|or|in)$/;
const LEADING_WORD =
  /^(if|unless|case|class|define|node|include|require|contain|else|elsif|inherits|and|or|in)$/;

/** Statements have no separator: one ends where a value is followed by the start of another. */
function splitStatements(tokens: Token[]): Token[][] {
  const statements: Token[][] = [];
  tokens.forEach((token, index) => {
    const previous = tokens[index - 1];
    const endsValue =
      previous?.kind !== 'mark' && !(previous?.kind === 'word' && LEADING_WORD.test(previous.text));
    const startsValue =
      token.kind === 'variable' ||
      (token.kind === 'word' && !CONTINUING_WORD.test(token.text)) ||
      (token.text === '[' && token.spaced);
    if (!previous || isMark(previous, ';') || (endsValue && startsValue)) statements.push([]);
    if (!isMark(token, ';')) statements.at(-1)?.push(token);
  });
  return statements.filter((statement) => statement.length > 0);
}

class ManifestReader {
  readonly node: ClassicNode;
  private readonly relations: Relation[] = [];

  constructor(
    name: string,
    private readonly file: string,
    private readonly session: Session,
  ) {
    this.node = { at: { file, line: 1 }, name, configuration: stemOf(file), instances: [] };
  }

  finish(): void {
    applyRelations(this.node, this.relations, this.session);
    if (this.node.instances.length > 0) this.session.nodes.push(this.node);
  }

  readBody(tokens: Token[], values: PuppetValues): void {
    for (const statement of splitStatements(tokens)) {
      const at = (this.session.position = { file: this.file, line: statement[0]?.line ?? 1 });
      attempt(
        () => this.readStatement(statement, values),
        (failure) => {
          failure.at ??= at;
          this.spoil(statement, failure, values);
          if (mentions(statement, DSC_TYPE))
            this.session.fail(at, failure, 'Until then, this is left out.');
          else this.session.warn(at, failure.message);
        },
      );
    }
  }

  /** What a statement that failed would have assigned is unknown. */
  private spoil(tokens: Token[], failure: CannotEvaluate, values: PuppetValues): void {
    tokens.forEach((token, index) => {
      if (token.kind === 'group') this.spoil(token.items, failure, values);
      if (token.kind !== 'variable' || !isMark(tokens[index + 1], '=')) return;
      const name = token.text.slice(1);
      values.variables.set(name, this.session.given(name) ?? new Unknown(failure));
    });
  }

  private readStatement(tokens: Token[], values: PuppetValues): void {
    const [first, second] = tokens;
    if (first?.kind === 'variable' && isMark(second, '=')) {
      const value = evaluate(tokens.slice(2), values);
      this.session.secrets.consider(first.text.slice(1), value);
      return void values.variables.set(first.text.slice(1), value);
    }
    const keyword = first?.kind === 'word' ? first.text : '';
    const body = itemsIn(tokens.at(-1), '{');
    if (keyword === 'if' || keyword === 'unless') return this.readIf(tokens, values);
    if (keyword === 'class' && second?.kind === 'word' && body)
      return this.readClass(tokens, body, values);
    if (keyword === 'node' && body) return this.readNode(tokens.slice(1, -1), body, values);
    if (/^(case|define)$/.test(keyword)) cannot(`"${keyword}"`);
    const each = tokens.findIndex(
      ({ text }, index) => text === 'each' && isMark(tokens[index - 1], '.'),
    );
    if (each < 0 || !body) return this.readChain(tokens, values);
    const names = tokens
      .slice(each)
      .flatMap(({ kind, text }) => (kind === 'variable' ? text.slice(1) : []));
    for (const round of roundsOf(evaluate(tokens.slice(0, each - 1), values), names)) {
      this.readBody(body, values.child(round));
    }
  }

  private readIf([keyword, ...rest]: Token[], values: PuppetValues): void {
    const end = rest.findIndex((token) => itemsIn(token, '{'));
    const isTaken =
      keyword?.text === 'else' ||
      holds(rest.slice(0, end), values) !== (keyword?.text === 'unless');
    if (isTaken) this.readBody(itemsIn(rest[end], '{') ?? [], values);
    else if (end + 1 < rest.length) this.readIf(rest.slice(end + 1), values);
  }

  /** A class is read as if it were included. Its parameters keep their defaults. */
  private readClass(tokens: Token[], body: Token[], outer: PuppetValues): void {
    const values = outer.child();
    for (const parameter of splitAt(itemsIn(tokens[2], '(') ?? [], ',')) {
      const at = parameter.findIndex(({ kind }) => kind === 'variable');
      const name = parameter[at]?.text.slice(1) ?? '';
      const initial = parameter.slice(at + 2);
      const read = () =>
        this.session.given(name) ??
        (initial.length > 0 ? evaluate(initial, values) : values.outside(name));
      const value = attempt<Value>(read, (failure) => new Unknown(failure));
      this.session.secrets.consider(name, value);
      values.variables.set(name, value);
    }
    this.readBody(body, values);
  }

  private readNode(names: Token[], body: Token[], values: PuppetValues): void {
    for (const run of splitAt(names, ',')) {
      const isPattern = run[0]?.kind === 'other' || run[0]?.text === 'default';
      const name =
        run[0]?.kind === 'string'
          ? String(evaluate(run, values))
          : run.map(({ text }) => text).join('');
      const reader = new ManifestReader(name, this.file, this.session);
      reader.node.isPattern = isPattern;
      reader.readBody(body, values.child());
      reader.finish();
    }
  }

  /** Declarations and references, with arrows between them. */
  private readChain(tokens: Token[], values: PuppetValues): void {
    let earlier: string[] = [];
    let start = 0;
    for (let end = 0; end <= tokens.length; end++) {
      if (end < tokens.length && !isMark(tokens[end], ...ARROWS)) continue;
      const ids = this.readLink(
        tokens.slice(start, end),
        values,
        tokens.some((token) => isMark(token, ...ARROWS)),
      );
      const { text: arrow = '', line = 1 } = tokens[start - 1] ?? {};
      const [firsts, seconds] = arrow.endsWith('>') ? [earlier, ids] : [ids, earlier];
      this.session.budget.spend(firsts.length * seconds.length);
      for (const first of firsts) {
        for (const second of seconds) {
          this.relations.push({
            at: { file: this.file, line },
            first,
            second,
            notifies: arrow.includes('~'),
          });
        }
      }
      [earlier, start] = [ids, end + 1];
    }
  }

  private readLink(tokens: Token[], values: PuppetValues, isChained: boolean): string[] {
    const [type, group] = tokens;
    const body = tokens.length === 2 ? itemsIn(group, '{') : undefined;
    if (type?.kind === 'word' && /^[a-z]/.test(type.text) && body) {
      return splitAt(body, ';').flatMap((declaration) =>
        this.readDeclaration(type.text, declaration, values),
      );
    }
    if (isChained) return listOf(evaluate(tokens, values)).flat().map(String);
    throw new CannotEvaluate(
      `The statement that starts with "${type?.text}" is not imported. Declare what it does as resources.`,
    );
  }

  private readDeclaration(type: string, tokens: Token[], values: PuppetValues): string[] {
    const colon = tokens.findIndex((token) => isMark(token, ':'));
    if (colon < 1) throw new CannotEvaluate(`This ${type} needs a title and a colon.`);
    const at = { file: this.file, line: tokens[0]?.line ?? 1 };
    if (tokens[0]?.text === 'default') cannot('a default body');
    const attributes = attributesOf(tokens.slice(colon + 1), values);
    return listOf(evaluate(tokens.slice(0, colon), values))
      .map(interpolated)
      .map((title) => {
        const id = `${type}[${labelOf(title)}]`;
        this.relations.push(...relationsOf(id, attributes, at, values));
        if (DSC_TYPE.test(type)) {
          this.session.budget.checkInstances(this.node.instances.length + 1);
          this.node.instances.push(readDscResource(type, title, attributes, at, values));
        } else if (type === 'reboot') this.node.reboot = true;
        else
          this.session.warn(
            at,
            `${id} is not a DSC resource, so it is not imported. Declare it in the document.`,
          );
        return id;
      });
  }
}

export function readPuppet(file: SourceFile, session: Session): void {
  const tokens = tokenise(session.files.text(file), 'puppet', session.budget);
  if (!mentions(tokens, DSC_TYPE))
    throw new FileError('The manifest has no dsc or dsc_* resource.', 1);
  const reader = new ManifestReader(LOCALHOST, file.name, session);
  reader.readBody(tokens, new PuppetValues(session));
  reader.finish();
}
