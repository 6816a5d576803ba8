import type { Options, ValidateFunction } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import type { JsonObject } from '@/lib/engine/json/values';

/** For the engine's own schemas, at build time and at run time alike. */
export const OWN_SCHEMA_OPTIONS: Options = {
  allErrors: true,
  strict: false,
  validateFormats: false,
  validateSchema: false,
  meta: false,
};

let ajv: Ajv2020 | undefined;

/** Ajv remembers what it has compiled, by the schema's identity. */
export function compileOwnSchema(schema: JsonObject): ValidateFunction {
  ajv ??= new Ajv2020(OWN_SCHEMA_OPTIONS);
  return ajv.compile(schema);
}
