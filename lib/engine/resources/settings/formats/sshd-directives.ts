import { basename, dirname, isAbsolute, join } from 'node:path';
import picomatch from 'picomatch';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { Lines } from '@/lib/engine/system/files/lines';
import { withExisting } from '@/lib/engine/system/files/locate';
import { readTextFile } from '@/lib/engine/system/files/text-file';

const MAX_INCLUDE_DEPTH = 16;
const DIRECTIVE = /^(\s*)([A-Za-z][A-Za-z\d]*)(\s*=\s*|\s+)(.*)$/;
const WORD = /(?:"[^"]*"|'[^']*'|\S)+/g;

/** Old names that sshd still takes. */
const ALIASES: Record<string, string> = {
  challengeresponseauthentication: 'kbdinteractiveauthentication',
  skeyauthentication: 'kbdinteractiveauthentication',
  pubkeyacceptedkeytypes: 'pubkeyacceptedalgorithms',
  hostbasedacceptedkeytypes: 'hostbasedacceptedalgorithms',
  keepalive: 'tcpkeepalive',
};

export interface Directive {
  /** Lower case, under its current name. */
  keyword: string;
  value: string;
  /** The Match criteria in force; empty before the first Match. */
  scope: string;
  file: string;
  line: number;
  /** For a directive in an included file, the line of the Include in the file being edited. */
  via?: number;
  /** Whether sshd reads it before the file being edited, which is then a drop-in. */
  isEarlier: boolean;
  /** The line up to the value, and from the comment on. */
  prefix: string;
  comment: string;
}

export function keywordOf(name: string): string {
  const lower = name.toLowerCase();
  return Object.hasOwn(ALIASES, lower) ? (ALIASES[lower] ?? lower) : lower;
}

export function wordsOf(value: string): string[] {
  return (value.match(WORD) ?? []).map((word) => word.replace(/^(["'])(.*)\1$/, '$2'));
}

/** Criteria ignore case, and their patterns do not. */
export function scopeOf(criteria: string): string {
  const words = wordsOf(criteria.replaceAll('=', ' '));
  return words.map((word, at) => (at % 2 === 0 ? word.toLowerCase() : word)).join(' ');
}

export function splitDirective(line: string) {
  const [, indent = '', name, separator = '', rest = ''] = DIRECTIVE.exec(line) ?? [];
  if (name === undefined) return undefined;
  const end = [...rest.matchAll(WORD)].find(([word]) => word.startsWith('#'))?.index;
  const value = rest.slice(0, end).trimEnd();
  const comment = end === undefined ? '' : rest.slice(value.length);
  return { keyword: keywordOf(name), value, prefix: indent + name + separator, comment };
}

/** The folder that relative Includes start from. */
export function configurationFolder(path: string): string {
  return dirname(path).endsWith('.d') ? dirname(dirname(path)) : dirname(path);
}

/** Reads sshd's configuration in sshd's own order, with `edited` in place of that file on disk. */
export class DirectiveReader {
  readonly directives: Directive[] = [];
  readonly files = new Set<string>();

  constructor(
    private readonly edited: { path: string; text: string },
    private readonly context: ReadContext,
  ) {}

  async read(file: string, outerScope = '', depth = 0, via?: number): Promise<void> {
    if (depth > MAX_INCLUDE_DEPTH) throw new Error(`${file} includes itself.`);
    const isEdited = file === this.edited.path;
    const text = isEdited ? this.edited.text : await readTextFile(file, this.context);
    this.files.add(file);
    // A Match in an included file ends with that file.
    let scope = outerScope;
    for (const [line, content] of new Lines(text ?? '').all.entries()) {
      const directive = splitDirective(content);
      if (!directive) continue;
      if (directive.keyword === 'match') scope = within(outerScope, scopeOf(directive.value));
      const isEarlier = !this.files.has(this.edited.path);
      this.directives.push({ ...directive, scope, file, line, via, isEarlier });
      if (directive.keyword !== 'include') continue;
      for (const pattern of wordsOf(directive.value)) {
        const from = isAbsolute(pattern) ? '' : configurationFolder(this.edited.path);
        for (const included of await this.expand(join(from, pattern))) {
          await this.read(included, scope, depth + 1, isEdited ? line : via);
        }
      }
    }
  }

  private async expand(pattern: string): Promise<string[]> {
    if (!/[*?[]/.test(pattern)) return [pattern];
    const matches = picomatch(basename(pattern), { nobrace: true, noextglob: true });
    const paths: string[] = [];
    for (const folder of await this.expand(dirname(pattern))) {
      const names = await withExisting(folder, this.context, { follow: true }, (entry) =>
        entry?.kind === 'folder' ? entry.inside((it) => it.names()) : [],
      );
      if (folder === dirname(this.edited.path)) names.push(basename(this.edited.path));
      const matching = [...new Set(names)].filter((name) => matches(name)).sort();
      paths.push(...matching.map((name) => join(folder, name)));
    }
    return paths;
  }
}

function within(outer: string, inner: string): string {
  if (outer === '' || outer === 'all') return inner;
  return inner === 'all' ? outer : `${outer} ${inner}`;
}
