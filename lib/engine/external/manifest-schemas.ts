import { TYPE_PATTERN } from '@/lib/engine/document/schema';
import type { JsonObject } from '@/lib/engine/json/values';

const TEXT = { type: 'string' };
const TEXTS = { type: 'array', items: TEXT };
const SWITCH = { type: 'boolean' };
const OBJECT = { type: 'object' };
const RETURN = { enum: ['state', 'stateAndDiff'] };
const KIND = { enum: ['resource', 'adapter', 'group', 'importer', 'exporter'] };
const TYPE = { ...TEXT, pattern: TYPE_PATTERN, description: 'A type looks like Owner/Name.' };

const ARGUMENT_FLAGS = ['jsonInput', 'resourceType', 'resourceVersion', 'resourcePath']
  .concat('adaptedContent', 'whatIf', 'name', 'vault', 'extensions', 'file')
  .map((name) => [`${name}Arg`, TEXT]);

/** One rule for every operation keeps the compiled validators small. Other keys are ignored. */
const $defs: JsonObject = {
  method: {
    type: 'object',
    required: ['executable'],
    properties: {
      executable: { ...TEXT, minLength: 1 },
      args: {
        type: 'array',
        items: {
          type: ['string', 'object'],
          additionalProperties: false,
          properties: {
            ...Object.fromEntries(ARGUMENT_FLAGS),
            mandatory: SWITCH,
            includeQuotes: SWITCH,
          },
        },
      },
      input: { enum: ['stdin', 'env', 'args'] },
      return: RETURN,
      whatIfReturns: RETURN,
      implementsPretest: SWITCH,
      handlesExist: SWITCH,
      supportsFiltering: SWITCH,
      requireSecurityContext: TEXT,
      schema: { $ref: '#/$defs/schemaSource' },
      fileExtensions: TEXTS,
      output: TEXT,
    },
  },
  schemaSource: {
    type: 'object',
    oneOf: [{ required: ['embedded'] }, { required: ['command'] }, { required: ['url'] }],
    properties: {
      embedded: { type: ['object', 'boolean'] },
      command: { $ref: '#/$defs/method' },
      url: TEXT,
    },
  },
};

const METHOD = { $ref: '#/$defs/method' };

function manifest(required: string[], properties: JsonObject, rules: JsonObject = {}): JsonObject {
  return {
    type: 'object',
    additionalProperties: false,
    required: ['type', 'version', ...required],
    properties: {
      $schema: TEXT,
      type: TYPE,
      version: { ...TEXT, minLength: 1 },
      description: TEXT,
      tags: TEXTS,
      metadata: OBJECT,
      deprecationMessage: TEXT,
      condition: TEXT,
      ...properties,
    },
    ...rules,
  };
}

const EXIT_CODES = { ...OBJECT, additionalProperties: TEXT };
const methods = (...names: string[]) => Object.fromEntries(names.map((name) => [name, METHOD]));

/** By the names that `mooring schema` and the compiled validators know them under. */
export const MANIFEST_SCHEMAS = {
  'resource-manifest': manifest(
    [],
    {
      manifestVersion: TEXT,
      kind: KIND,
      ...methods('get', 'set', 'whatIf', 'test', 'delete', 'export', 'validate', 'resolve'),
      adapter: {
        type: 'object',
        required: ['inputKind'],
        properties: { list: METHOD, inputKind: { enum: ['single', 'full', 'sequence'] } },
      },
      exitCodes: EXIT_CODES,
      schema: { $ref: '#/$defs/schemaSource' },
    },
    { $defs, anyOf: [{ required: ['$schema'] }, { required: ['manifestVersion'] }] },
  ),
  // The lines of an adapter's list have this shape too, with keys of their own.
  'adapted-dsc-resource-manifest': manifest(
    ['requireAdapter'],
    {
      requireAdapter: TYPE,
      kind: KIND,
      capabilities: TEXTS,
      path: TEXT,
      content: OBJECT,
      author: TEXT,
      properties: TEXTS,
      schema: OBJECT,
    },
    { additionalProperties: true },
  ),
  'extension-manifest': manifest(
    ['$schema'],
    {
      ...methods('discover', 'secret'),
      import: { ...METHOD, required: ['fileExtensions'] },
      importParameters: { ...METHOD, required: ['fileExtensions'] },
      exitCodes: EXIT_CODES,
    },
    { $defs },
  ),
};
