import { parseBlock, parseBody, takeAttributed } from './blocks';
import { parseArgumentList, parseArgumentValue } from './commands';
import { parseEntries } from './expressions';
import type { Reader } from './reader';
import { literalText, type Statement } from './tree';

/** Commands without a hyphen that may be followed by a script block. */
const ALIASES = /^(foreach|where|select|sort|echo|write|icm|powershell|pwsh)$/i;
const TYPE = /([\w.]+\\)?[\p{L}_][\p{L}\p{N}_.-]*(?=[\s{('"]|<#)/uy;

export function parseConfiguration(reader: Reader): Statement | undefined {
  if (!reader.sees(/\[|configuration\s/iy)) return undefined;
  const attributes = takeAttributed(reader, /configuration\s+(?=[\p{L}\p{N}_$'"(])/iuy);
  if (!attributes) return undefined;
  const { line, inConfiguration } = reader;
  const name = parseArgumentValue(reader);
  reader.configurationNames.add(literalText(name)?.toLowerCase() ?? '');
  const isMeta = attributes.some(({ name }) => name.includes('dsclocalconfigurationmanager'));
  reader.inConfiguration = true;
  try {
    return { kind: 'configuration', line, name, isMeta, block: parseBlock(reader) };
  } finally {
    reader.inConfiguration = inConfiguration;
  }
}

function parseNode(reader: Reader, line: number): Statement {
  reader.space().take(/-(node)?name\s+/iy);
  return { kind: 'node', line, names: parseArgumentList(reader), body: parseBody(reader) };
}

/**
 * `Node names { … }`, `Type name { … }` or `Type { … }`. PowerShell knows the resources from their
 * modules; here the shape tells them from commands.
 */
export function parseDscKeyword(reader: Reader): Statement | undefined {
  const { line, position } = reader;
  if (!reader.inConfiguration || reader.deadEnds.has(`resource ${position}`)) return undefined;
  const type = reader.take(TYPE);
  if (type?.toLowerCase() === 'node') return parseNode(reader, line);
  const isCommand = (word: string) =>
    ALIASES.test(word) ||
    (word.includes('-') && !reader.configurationNames.has(word.toLowerCase()));
  if (type && !isCommand(type)) {
    const hasName = !reader.space().sees(/[\n;|)}{&,-]|$/y);
    const name = hasName ? parseArgumentValue(reader) : undefined;
    if (reader.takeAhead('{')) {
      return { kind: 'resource', line, type, name, entries: parseEntries(reader) };
    }
  }
  reader.deadEnds.add(`resource ${position}`);
  reader.position = position;
  return undefined;
}
