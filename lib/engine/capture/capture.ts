import { stringify } from 'yaml';
import { DOCUMENT_SCHEMA_URL } from '@/lib/engine/document/types';
import type { JsonObject } from '@/lib/engine/json/values';
import { limitVariable } from '@/lib/engine/protocol/limits';
import type { CaptureReply, CaptureRequest } from '@/lib/engine/protocol/messages';
import { loadProvider } from '@/lib/engine/resources/providers';
import { validProperties } from '@/lib/engine/run/builtin-resource';
import { findResource } from '@/lib/engine/run/find-resource';
import { createTask } from '@/lib/engine/run/task';
import type { Run, Task } from '@/lib/engine/run/types';
import { findDefinition, isMooringType } from '@/lib/engine/schema/catalog';
import { loadValidator } from '@/lib/engine/schema/validator';
import { withExisting } from '@/lib/engine/system/files/locate';
import { messageOf } from '@/lib/engine/text/errors';
import { mapMembers, type Value } from '@/lib/engine/values/value';

type Thing = CaptureRequest['things'][number];

const TYPE_BY_KIND: Record<string, string> = {
  file: 'Mooring/File',
  folder: 'Mooring/Directory',
  link: 'Mooring/Link',
};

/** An order in which the document also applies to a new host. Other types come before services. */
const ORDER = ['Package', 'Group', 'User', 'Directory', 'File', 'Link', '', 'Service'];

function rankOf({ type }: Thing): number {
  const rank = ORDER.indexOf(type.replace('Mooring/', ''));
  return rank < 0 ? ORDER.indexOf('') : rank;
}

/** Text that starts with a bracket, as an INI file does, would be read as an expression. */
function asLiteral(value: Value): Value {
  if (typeof value !== 'string') return mapMembers(value, asLiteral);
  return value.startsWith('[') ? `[${value}` : value;
}

/** Whoever picks a path need not know what is there. */
async function typeFor({ type, properties: { path } }: Thing, task: Task): Promise<string> {
  const named = findDefinition(type)?.type ?? type;
  if (!Object.values(TYPE_BY_KIND).includes(named) || typeof path !== 'string') return named;
  const kind = await task.reading((context) => withExisting(path, context, {}, (it) => it?.kind));
  return TYPE_BY_KIND[kind ?? ''] ?? named;
}

async function captureOne(thing: Thing, task: Task): Promise<Thing> {
  const type = await typeFor(thing, task);
  const definition = findDefinition(type);
  await findResource({ type }, task.run);
  const provider = isMooringType(type) ? await loadProvider(type) : undefined;
  if (!definition || !provider?.capture) throw new Error(`${type} cannot be captured.`);
  const validate = await loadValidator(type, definition.schema);
  const identity = validProperties(definition, validate, thing.properties);
  const properties = await task.reading(async (context) => provider.capture?.(identity, context));
  return { type, properties: JSON.parse(JSON.stringify(properties)) as JsonObject };
}

/** A document that declares the things as they are now. One that fails is left out alone. */
export async function captureDocument(
  things: Thing[],
  run: Run,
): Promise<Pick<CaptureReply, 'document' | 'problems'>> {
  const captured = new Map<string, Thing & { name: string }>();
  const problems: string[] = [];
  let bytesLeft = run.limits.documentBytes / 2;
  for (const thing of things) {
    const name = Object.values(thing.properties).join(' ');
    const ref = { type: thing.type, name, parents: [] };
    const task = createTask({
      run,
      ref,
      operation: 'get',
      properties: undefined,
      permission: {},
      peers: () => [],
    });
    try {
      const { type, properties } = await captureOne(thing, task);
      const size = JSON.stringify(properties).length;
      if (size > bytesLeft) {
        throw new Error(`The document would be too large (see ${limitVariable('documentBytes')}).`);
      }
      bytesLeft -= size;
      captured.set(`${type} ${name}`, { name, type, properties });
      problems.push(...task.notes);
    } catch (error) {
      problems.push(`${thing.type} "${name}" is left out. ${messageOf(error)}`);
    }
  }
  const resources = [...captured.values()].sort(
    (left, right) => rankOf(left) - rankOf(right) || (left.name < right.name ? -1 : 1),
  );
  const data = {
    $schema: DOCUMENT_SCHEMA_URL,
    resources: asLiteral(resources.map((it) => ({ ...it }))),
  };
  return { document: stringify(data, { lineWidth: 0, compat: 'yaml-1.1' }), problems };
}
