import { isNode, isScalar, LineCounter, parseDocument, visit } from 'yaml';
import type { Json } from '@/lib/engine/json/values';
import { FileError } from '@/lib/importers/classic/errors';
import type { Location } from '@/lib/importers/classic/result';
import type { Session } from '@/lib/importers/classic/session';
import type { SourceFile } from '@/lib/importers/classic/source-files';

export type Path = (string | number)[];

export interface YamlFile {
  value: Json;
  /** Where the last step of the path that exists was written. */
  locate(path: Path): Location;
}

/** Ansible reads YAML 1.1, where `yes` is a boolean; WinGet reads 1.2. */
export function readYaml(file: SourceFile, version: '1.1' | '1.2', session: Session): YamlFile {
  const lineCounter = new LineCounter();
  const options = { version, lineCounter, merge: true, uniqueKeys: false, prettyErrors: false };
  const document = parseDocument(session.files.text(file), { ...options, logLevel: 'silent' });
  const lineAt = (offset: number) => Math.max(1, lineCounter.linePos(offset).line);
  const [error] = document.errors;
  if (error) throw new FileError(`The YAML is not valid: ${error.message}.`, lineAt(error.pos[0]));
  visit(document, (key, node, ancestors) => {
    session.budget.checkDepth(
      ancestors.length / 2,
      isNode(node) ? lineAt(node.range?.[0] ?? 0) : 1,
    );
    if (!isScalar(node) || node.source === undefined || node.source === '<<') return;
    const { value, source } = node;
    // `1.10`, `0644`, a date and `y` are meant as they were typed.
    const isRespelled =
      typeof value === 'number' ? String(value) !== source : value instanceof Object;
    if (key === 'key' || isRespelled || /^[yn]$/i.test(source)) node.value = source;
  });
  let value: Json;
  try {
    value = document.toJS({ maxAliasCount: session.budget.limits.yamlAliases }) as Json;
    session.budget.spendText(JSON.stringify(value ?? null).length);
  } catch (cause) {
    if (!(cause instanceof ReferenceError || cause instanceof TypeError)) throw cause;
    throw new FileError('The YAML has an alias that is unknown, endless or expands too far.', 1);
  }
  const locate = (path: Path): Location => {
    const node = document.getIn(path, true);
    if (isNode(node) && node.range) return { file: file.name, line: lineAt(node.range[0]) };
    return path.length > 0 ? locate(path.slice(0, -1)) : { file: file.name, line: 1 };
  };
  return { value, locate };
}
