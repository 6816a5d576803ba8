import { documentSchema } from '@/lib/engine/authoring/editor-schema';
import { DOCUMENT_SCHEMA, INSTANCE_SCHEMA } from '@/lib/engine/document/schema';
import { MANIFEST_SCHEMAS } from '@/lib/engine/external/manifest-schemas';
import type { JsonObject } from '@/lib/engine/json/values';
import { INCLUDE } from '@/lib/engine/resources/dsc/definitions';
import { findDefinition } from '@/lib/engine/schema/catalog';
import { didYouMean } from '@/lib/engine/text/suggest';
import type { Invocation } from './arguments';
import { CommandError, EXIT } from './exit';
import { printValues } from './output';

const TEXT = { type: 'string' };
const SWITCH = { type: 'boolean' };
const OBJECT = { type: 'object' };
const COUNT = { type: 'integer', minimum: 0 };

const listOf = (items: JsonObject) => ({ type: 'array', items });
const orNull = (schema: JsonObject) => ({ anyOf: [schema, { type: 'null' }] });

function record(required: JsonObject, optional: JsonObject = {}): JsonObject {
  return {
    type: 'object',
    required: Object.keys(required),
    properties: { ...required, ...optional },
  };
}

const RESTART = {
  oneOf: [
    record({ system: TEXT }),
    record({ service: TEXT }),
    record({ process: record({ name: TEXT, id: COUNT }) }),
  ],
};
const INFORMATION = record({ duration: TEXT }, { restartRequired: listOf(RESTART) });
const STATE = { type: ['object', 'array'] };

const RESULTS = {
  get: record({ actualState: STATE }),
  test: record({
    desiredState: STATE,
    actualState: STATE,
    inDesiredState: SWITCH,
    differingProperties: listOf(TEXT),
  }),
  set: record({ beforeState: STATE, afterState: STATE, changedProperties: orNull(listOf(TEXT)) }),
};

function resultSchemas([operation, own]: [string, JsonObject]): [string, JsonObject][] {
  const result = {
    anyOf: [own, { ...listOf(OBJECT), description: 'The results of the instances in a group.' }],
  };
  const entry = record(
    { name: TEXT, type: TEXT, result },
    { executionInformation: INFORMATION, metadata: OBJECT },
  );
  const messages = listOf(record({ name: TEXT, type: TEXT, message: TEXT, level: TEXT }));
  const whole = record(
    { results: listOf(entry), messages, hadErrors: SWITCH },
    { executionInformation: INFORMATION, metadata: OBJECT, outputs: OBJECT },
  );
  return [
    [`${operation}-result`, result],
    [`resource-${operation}-result`, entry],
    [`configuration-${operation}-result`, whole],
  ];
}

/** Each manifest keeps its own `$defs`, which an `$id` makes local to it. */
const manifestList = (name: keyof typeof MANIFEST_SCHEMAS) =>
  listOf({ $id: name, ...MANIFEST_SCHEMAS[name] });

function schemas(): Record<string, JsonObject> {
  return {
    configuration: DOCUMENT_SCHEMA,
    'configuration-export-result': DOCUMENT_SCHEMA,
    editor: documentSchema(),
    resource: INSTANCE_SCHEMA,
    include: findDefinition(INCLUDE)?.schema ?? {},
    ...MANIFEST_SCHEMAS,
    'manifest-list': record(
      {},
      {
        resources: manifestList('resource-manifest'),
        adaptedResources: manifestList('adapted-dsc-resource-manifest'),
        extensions: manifestList('extension-manifest'),
      },
    ),
    ...Object.fromEntries(Object.entries(RESULTS).flatMap(resultSchemas)),
    'dsc-resource': record(
      {
        type: TEXT,
        kind: TEXT,
        version: TEXT,
        capabilities: listOf(TEXT),
        path: TEXT,
        directory: TEXT,
      },
      {
        description: orNull(TEXT),
        requireAdapter: orNull(TEXT),
        schema: orNull(OBJECT),
        manifest: orNull(OBJECT),
      },
    ),
    'function-definition': record({
      category: listOf(TEXT),
      name: TEXT,
      description: TEXT,
      minArgs: COUNT,
      maxArgs: COUNT,
      returnTypes: listOf(TEXT),
    }),
    'extension-discover-result': {
      oneOf: [record({ manifestPath: TEXT }), record({ manifestContent: OBJECT })],
    },
    'resolve-result': record({ configuration: OBJECT }, { parameters: orNull(OBJECT) }),
    'restart-required': RESTART,
  };
}

export async function schemaCommand(invocation: Invocation): Promise<number> {
  const all = schemas();
  const name = String(invocation.options.type);
  if (!Object.hasOwn(all, name)) {
    const names = Object.keys(all).sort();
    const hint = didYouMean(name, names) || ` The types are ${names.join(', ')}.`;
    throw new CommandError(`There is no schema "${name}".${hint}`, EXIT.usage);
  }
  await printValues(
    [{ $schema: 'https://json-schema.org/draft/2020-12/schema', ...all[name] }],
    invocation,
  );
  return EXIT.success;
}
