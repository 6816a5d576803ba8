import type { Json } from '@/lib/engine/json/values';
import {
  checkDepth,
  DEFAULT_PORT,
  hostKeyOf,
  numberOrText,
  readDestination,
  readFlag,
  readPort,
} from '@/lib/importers/inventory/fields';
import { BadEntry, quoted, type Problems } from '@/lib/importers/inventory/problems';
import { screenVariables, warnOfCredential } from '@/lib/importers/inventory/secrets';
import type { DraftHost, InventoryFile, Place } from '@/lib/importers/inventory/types';
import { splitWords } from '@/lib/importers/inventory/words';
import type { Column, Field } from './columns';
import { findHeader, readRows } from './table';

/** `1,200` and `1.0E+03` may be numbers that a spreadsheet dressed up, or may be meant as written. */
const DRESSED_NUMBER = /^[-+]?\p{Nd}+([., ]\d{3})*([.,．]\p{Nd}+)?(E[-+]\d+)?$/u;
const FORMULA_ERROR = /^#(N\/A|[A-Z/0]+[!?])$/;

function readVariable(heading: string, cell: string, place: Place, problems: Problems): Json {
  const value = readValue(cell);
  const isDressed = DRESSED_NUMBER.test(cell) && !/^\d+$|\..*\./.test(cell);
  if (typeof value === 'string' && isDressed) {
    problems.warn(
      place,
      `Column ${quoted(heading)} has formatted numbers, which are kept as text. Write a number as 1200 or 1.5.`,
    );
  }
  return value;
}

function readValue(text: string): Json {
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  if (!/^[[{"]/.test(text)) return numberOrText(text);
  let value: Json;
  try {
    value = JSON.parse(text);
  } catch {
    return text;
  }
  checkDepth(value);
  return value;
}

/** A JSON object, or `name=value` pairs. */
function readVariables(text: string): [string, Json][] {
  const whole = readValue(text);
  if (whole && typeof whole === 'object' && !Array.isArray(whole)) return Object.entries(whole);
  return splitWords(text.replace(/[;,]\s*(?=[\w.-]+=)/g, ' ')).map((pair) => {
    const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (!name) throw new BadEntry('Variables must be written as name=value, or as a JSON object.');
    return [name, readValue(value)];
  });
}

function readHostKey(text: string): DraftHost['hostKey'] {
  const digest = /SHA256:([A-Za-z0-9+/]{43})=?(\s|$)/i.exec(text)?.[1];
  if (digest) return { fingerprint: `SHA256:${digest}` };
  const [, type = '', base64 = ''] = /(\S+)\s+(AAAA\S+)/.exec(text.slice(0, 4096)) ?? [];
  const key = hostKeyOf(type, base64);
  if (key) return key;
  throw new BadEntry(`${quoted(text)} is neither a SHA256:… fingerprint nor a public key.`);
}

function readHost(columns: Column[], cells: string[], place: Place, problems: Problems): DraftHost {
  const fields = new Map<Field, string>();
  const tags: string[] = [];
  const variables: [string, Json][] = [];
  cells.forEach((cell, index) => {
    const column = columns[index];
    if (!cell) return;
    if (!column) {
      throw new BadEntry(
        'The row has more cells than the header. Quote a cell that holds the separator.',
      );
    }
    if (FORMULA_ERROR.test(cell)) throw new BadEntry(`A cell holds the spreadsheet error ${cell}.`);
    if (column.kind === 'variable') {
      variables.push([column.name, readVariable(column.heading, cell, place, problems)]);
    } else if (column.kind === 'credential') warnOfCredential(column.heading, place, problems);
    else if (column.kind !== 'field') {
      problems.warn(
        place,
        `Column ${index + 1} of ${place.file} has no heading, and was left out.`,
      );
    } else if (column.field === 'tags') tags.push(...cell.split(/[\s,;|]+/).filter(Boolean));
    else fields.set(column.field, cell);
  });

  const optional = <T>(field: Field, read: (text: string) => T) => {
    const text = fields.get(field);
    return text === undefined ? undefined : read(text);
  };
  const hasAddresses = columns.some((each) => each.kind === 'field' && each.field === 'address');
  const destination = optional(hasAddresses ? 'address' : 'name', readDestination);
  if (!destination) throw new BadEntry('The row has no address. Add one, or remove the row.');
  const port = optional('port', readPort) ?? destination.port ?? DEFAULT_PORT;
  if (port !== (destination.port ?? port)) throw new BadEntry('The row gives two different ports.');
  variables.push(...(optional('variables', readVariables) ?? []));

  return {
    ...place,
    name: (hasAddresses && fields.get('name')) || destination.address,
    address: destination.address,
    port,
    user: fields.get('user') ?? destination.user,
    keyFile: fields.get('keyFile'),
    tags: [...new Set(tags)],
    variables: screenVariables(variables, place, problems),
    jump: fields.get('jump'),
    hostKey: optional('hostKey', readHostKey),
    sudo: optional('sudo', (text) => readFlag(text, 'sudo')),
    environment: fields.get('environment'),
  };
}

function repeatedHeading(columns: Column[]): string | undefined {
  const seen = new Set<string>();
  return columns.find(({ heading }) => heading && seen.size === seen.add(heading).size)?.heading;
}

export function readCsv({ name: file, text }: InventoryFile, problems: Problems): DraftHost[] {
  const header = findHeader(text);
  if (!header) {
    const message = 'The first row must name the columns, with "name" or "address" among them.';
    problems.error({ file, line: 1 }, message);
    return [];
  }
  const { columns, delimiter } = header;
  const repeated = repeatedHeading(columns);
  if (repeated)
    problems.error({ file, line: header.line }, `Two columns are headed ${quoted(repeated)}.`);

  const body = text.split('\n').slice(header.line).join('\n');
  const { rows, brokenLine } = readRows(body, delimiter, header.line + 1);
  if (brokenLine)
    problems.error({ file, line: brokenLine }, 'A quote is not closed, or text follows it.');

  // Files that were joined together repeat their header.
  const isHeader = (cells: string[]) => cells.every((cell, at) => cell === columns[at]?.heading);
  return rows
    .filter(({ cells }) => !isHeader(cells) && !/^(#(\s|$)|#[a-z]|```)/.test(cells[0] ?? ''))
    .flatMap(({ line, cells }) => {
      const place = { file, line };
      return problems.at(place, () => readHost(columns, cells, place, problems)) ?? [];
    });
}
