import { dirname, join, normalize } from 'node:path';
import type { Json } from '@/lib/engine/json/values';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import type { KeyPath, OpenSettings, SettingsFile } from '@/lib/engine/resources/settings/format';
import { Lines } from '@/lib/engine/system/files/lines';
import {
  configurationFolder,
  type Directive,
  DirectiveReader,
  keywordOf,
  scopeOf,
  splitDirective,
} from './sshd-directives';
import { accumulates, declaredLines, meaningOf, shownValue } from './sshd-values';

const MATCH = /^match[ \t]+(\S.*)$/i;

interface Setting {
  name: string;
  keyword: string;
  scope: string;
  /** The Match line as declared. */
  block?: string;
  values: string[];
}

function settingOf(path: KeyPath, declared: Json): Setting {
  const name = path.at(-1) ?? '';
  const block = path.length > 1 ? path[0] : undefined;
  const criteria = block === undefined ? '' : MATCH.exec(block)?.[1];
  if (path.length > 2 || criteria === undefined || !/^(?!match$)[a-z][a-z\d]*$/i.test(name)) {
    throw new Error(
      `"${path.join('.')}" is not an sshd keyword. Write a block as "Match User ann": { … }.`,
    );
  }
  const keyword = keywordOf(name);
  const values = declaredLines(keyword, declared, path);
  return { name, keyword, scope: scopeOf(criteria), block, values };
}

class SshdFile implements SettingsFile {
  constructor(
    private readonly text: string,
    private readonly path: string,
    private readonly directives: Directive[],
    private readonly context: ReadContext,
  ) {}

  compare(path: KeyPath, declared: Json) {
    const setting = settingOf(path, declared);
    const expected = shownValue(setting.values);
    const counted = this.counted(setting);
    if (agrees(setting, counted)) return { expected, actual: expected };
    const foreign = counted.find(({ file }) => file !== this.path);
    if (foreign) this.context.note(`${setting.name} is set in ${placeOf(foreign)}.`);
    return { expected, actual: shownValue(counted.map(({ value }) => value)) };
  }

  with(path: KeyPath, declared: Json): string {
    const setting = settingOf(path, declared);
    const lines = new Lines(this.text);
    const all = this.inOrderOfRank(setting);
    const own = all.filter(({ file }) => file === this.path);
    const limit = this.outrank(setting, all);

    const old = own.find(({ line, scope }) => scope === setting.scope && line < limit);
    const gone = own.map(({ line }) => line);
    const place =
      setting.values.length > 0 ? (old?.line ?? this.placeFor(setting, lines, limit)) : 0;
    const prefix = old?.prefix ?? `${this.indentFor(setting)}${setting.name} `;
    const written = setting.values.map(
      (value, at) => prefix + value + ((at === 0 && old?.comment) || ''),
    );
    if (written.length > 0) lines.insert(place, ...written);
    lines.remove(gone.map((line) => (line >= place ? line + written.length : line)));
    return lines.toString();
  }

  /** What `Match all` says overrides the top of the file, for every connection. */
  private inOrderOfRank({ keyword, scope }: Setting): Directive[] {
    const scopes = scope === '' ? ['all', ''] : [scope];
    return scopes.flatMap((wanted) =>
      this.directives.filter((it) => it.keyword === keyword && it.scope === wanted),
    );
  }

  /** The directives that decide the value. A drop-in answers for itself and what overrides it. */
  private counted(setting: Setting): Directive[] {
    const all = this.inOrderOfRank(setting);
    const ours = all.filter(({ file, via }) => file === this.path || via !== undefined);
    if (accumulates(setting.keyword)) return ours;
    const first = all.slice(0, 1);
    const isOverridden = setting.values.length > 0 && !agrees(setting, first);
    return isOverridden ? first : ours.slice(0, 1);
  }

  /** The line that ours must come before in order to count, if that can be done from this file. */
  private outrank(setting: Setting, all: Directive[]): number {
    const isDecidedByFirst = !accumulates(setting.keyword) && setting.values.length > 0;
    if (!isDecidedByFirst) {
      const [rival] = all.filter(({ via }) => via !== undefined);
      if (rival) throw this.overridden(setting, rival);
      return Infinity;
    }
    const others = all.filter(({ file }) => file !== this.path);
    const unbeatable = others.find((it) => it.isEarlier || it.scope !== setting.scope);
    if (unbeatable && !agrees(setting, [unbeatable])) throw this.overridden(setting, unbeatable);
    const wrong = others.filter((it) => !agrees(setting, [it]));
    return Math.min(...wrong.map(({ via }) => via ?? Infinity));
  }

  private overridden({ name }: Setting, rival: Directive): Error {
    return new Error(
      `${name} is set in ${placeOf(rival)}, which this file cannot override. Manage it there.`,
    );
  }

  private indentFor({ scope }: Setting): string {
    if (scope === '') return '';
    const sibling = this.own().find((it) => it.scope === scope && it.keyword !== 'match');
    return sibling ? (/^\s*/.exec(sibling.prefix)?.[0] ?? '') : '    ';
  }

  private own(): Directive[] {
    return this.directives.filter(({ file }) => file === this.path);
  }

  /** In its block, and before line `limit`. It adds a missing block at the end. */
  private placeFor({ scope, keyword, block = '' }: Setting, lines: Lines, limit: number): number {
    const own = this.own();
    const header = own.findIndex((it) => it.keyword === 'match' && it.scope === scope);
    if (scope !== '' && limit <= (own[header]?.line ?? lines.all.length)) {
      throw new Error(
        `An included file has its own "${block}", which comes first. Manage it there.`,
      );
    }
    if (scope !== '' && header < 0) {
      if (lines.all.at(-1)?.trim()) lines.append('');
      lines.append(block);
      return lines.all.length;
    }
    const next = own.findIndex((it, at) => at > header && it.keyword === 'match');
    const members = own.slice(Math.max(header, 0), next < 0 ? undefined : next);
    const afterLast = (members.at(-1)?.line ?? (next < 0 ? lines.all.length - 1 : -1)) + 1;
    const example = lines.all.findIndex(
      (line) => /^#\w/.test(line) && splitDirective(line.slice(1))?.keyword === keyword,
    );
    const hasExample = scope === '' && example >= 0 && example < (own[next]?.line ?? Infinity);
    return Math.min(hasExample ? example + 1 : afterLast, limit);
  }
}

function agrees({ keyword, values }: Setting, directives: Directive[]): boolean {
  const found = directives.map(({ value }) => value);
  return meaningOf(keyword, values) === meaningOf(keyword, found);
}

const placeOf = ({ file, line }: Directive) => `${file}, line ${line + 1}`;

/** A drop-in is read as sshd reads it, through the main file, to see what overrides it. */
export const open: OpenSettings = async (text, declaredPath, context) => {
  const path = normalize(declaredPath);
  let reader = new DirectiveReader({ path, text }, context);
  if (configurationFolder(path) !== dirname(path)) {
    await reader.read(join(configurationFolder(path), 'sshd_config'));
  }
  if (!reader.files.has(path)) {
    reader = new DirectiveReader({ path, text }, context);
    await reader.read(path);
  }
  return new SshdFile(text, path, reader.directives, context);
};
