import { isMap, isScalar, LineCounter, parseDocument, Scalar, visit, type Document } from 'yaml';
import type { Json } from '@/lib/engine/json/values';
import { readLimits } from '@/lib/engine/protocol/limits';
import { messageOf } from '@/lib/engine/text/errors';
import { checkDepth, numberOrText } from '@/lib/importers/inventory/fields';
import { quoted, type Problems } from '@/lib/importers/inventory/problems';
import type { InventoryFile, Place } from '@/lib/importers/inventory/types';

export interface ParsedYaml {
  value: Json;
  /** The place of the key at this path, or of the nearest one above it. */
  locate(path: string[]): Place;
}

/** Ansible's YAML 1.1 takes `yes` for true, which the YAML of DSC documents does not. */
function plainValue(text: string): Json {
  if (/^(true|yes|on|false|no|off)$/i.test(text)) return /^(true|yes|on)$/i.test(text);
  return /^(null|~|)$/i.test(text) ? null : numberOrText(text);
}

function typeScalars(document: Document): void {
  visit(document, {
    Scalar(role, node) {
      if (role === 'key' || node.type !== Scalar.PLAIN || node.tag) return;
      node.value = plainValue(node.source ?? '');
    },
  });
}

export function parseYaml(file: InventoryFile, problems: Problems): ParsedYaml | undefined {
  const lineCounter = new LineCounter();
  const placeAt = (offset = 0) => ({ file: file.name, line: lineCounter.linePos(offset).line });
  const places = new Map<string, Place>();

  function recordKeys(node: unknown, path: string[]): void {
    for (const { key, value } of isMap(node) ? node.items : []) {
      if (!isScalar(key)) continue;
      const name = key.source ?? '';
      const [id, place] = [[...path, name].join('\0'), placeAt(key.range?.[0])];
      if (places.has(id)) {
        problems.warn(place, `${quoted(name)} is given again on line ${place.line}, which wins.`);
      }
      places.set(id, place);
      recordKeys(value, [...path, name]);
    }
  }

  function locate(path: string[]): Place {
    if (path.length === 0) return { file: file.name, line: 1 };
    return places.get(path.join('\0')) ?? locate(path.slice(0, -1));
  }

  try {
    const document = parseDocument(file.text, {
      schema: 'failsafe',
      merge: true,
      uniqueKeys: false,
      prettyErrors: false,
      logLevel: 'error',
      lineCounter,
    });
    const [error] = document.errors;
    if (error) {
      problems.error(placeAt(error.pos[0]), `This is not valid YAML: ${error.message}.`);
      return undefined;
    }
    typeScalars(document);
    recordKeys(document.contents, []);
    const value: Json = document.toJS({ maxAliasCount: readLimits().yamlAliases });
    checkDepth(value);
    return { value, locate };
  } catch (error) {
    problems.error(locate([]), `The YAML cannot be read: ${messageOf(error)}`);
    return undefined;
  }
}
