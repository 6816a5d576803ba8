import { DOCUMENT_SCHEMA, INSTANCE_SCHEMA, TYPE_PATTERN } from '@/lib/engine/document/schema';
import { isJsonObject, type Json, type JsonObject } from '@/lib/engine/json/values';
import type { BuiltinDefinition } from '@/lib/engine/resources/builtin';
import { ASSERTION, GROUP } from '@/lib/engine/resources/dsc/definitions';
import { ALL_DEFINITIONS } from '@/lib/engine/schema/catalog';

type Offered = Pick<BuiltinDefinition, 'type' | 'description' | 'schema' | 'textAsTyped'>;

const EXPRESSION = { type: 'string', pattern: '^\\[[^\\[]' };
const INSTANCES = {
  type: 'array',
  description: 'The instances to manage.',
  items: { $ref: '#/definitions/instance' },
};

function propertiesOf(schema: JsonObject): JsonObject {
  return isJsonObject(schema.properties) ? schema.properties : {};
}

/** The editor sees a value before it is evaluated, so an expression will do anywhere. */
function asWritten(schema: Json, takesDigits: boolean): Json {
  if (!isJsonObject(schema)) return schema;
  const { description, ...rule } = schema;
  for (const keyword of ['items', 'additionalProperties']) {
    if (rule[keyword] !== undefined) rule[keyword] = asWritten(rule[keyword], takesDigits);
  }
  const anyOf = [rule, EXPRESSION, ...(takesDigits ? [{ type: 'number' }] : [])];
  return { ...(description !== undefined && { description }), anyOf };
}

function builtinProperties({ type, schema, textAsTyped = [] }: Offered): JsonObject {
  const { $schema, ...rules } = schema;
  if (type === GROUP || type === ASSERTION) {
    const properties = { ...propertiesOf(DOCUMENT_SCHEMA), resources: INSTANCES };
    return { ...DOCUMENT_SCHEMA, required: ['resources'], properties };
  }
  const properties = Object.entries(propertiesOf(schema)).map(([name, rule]) => [
    name,
    asWritten(rule, textAsTyped.includes(name)),
  ]);
  return { ...rules, properties: Object.fromEntries(properties) };
}

/** A JSON Schema for editors, which offers each resource's properties once its type is chosen. */
export function documentSchema(others: Offered[] = []): JsonObject {
  const offered = [...ALL_DEFINITIONS, ...others];
  const type = {
    description: 'The resource, such as Mooring/File.',
    anyOf: [
      ...offered.map(({ type, description }) => ({ const: type, description })),
      { type: 'string', pattern: TYPE_PATTERN },
    ] as JsonObject[],
  };
  const instance = {
    ...INSTANCE_SCHEMA,
    properties: { ...propertiesOf(INSTANCE_SCHEMA), type },
    allOf: offered.map((definition) => ({
      if: { required: ['type'], properties: { type: { const: definition.type } } },
      then: { properties: { properties: builtinProperties(definition) } },
    })),
  };
  return {
    // The draft that editors know best.
    $schema: 'http://json-schema.org/draft-07/schema#',
    ...DOCUMENT_SCHEMA,
    properties: { ...propertiesOf(DOCUMENT_SCHEMA), resources: INSTANCES },
    definitions: { instance },
  };
}
