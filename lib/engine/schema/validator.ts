import type { ValidateFunction } from 'ajv';
import type { Finding } from '@/lib/engine/document/findings';
import type { Json, JsonObject } from '@/lib/engine/json/values';
import { explainErrors } from './explain';
import { PRECOMPILED } from './precompiled';

/** Gives nothing for valid data. Messages never quote a value, which could be secret. */
export type Validator = (data: Json) => Finding[];

export function validatorFrom(validate: ValidateFunction, schema: JsonObject): Validator {
  return (data) => (validate(data) ? [] : explainErrors(validate.errors ?? [], schema, data));
}

/** The validator for one of the engine's own schemas, under its name in `OWN_SCHEMAS`. */
export async function loadValidator(name: string, schema: JsonObject): Promise<Validator> {
  const validate = PRECOMPILED[name]?.() ?? (await import('./compile')).compileOwnSchema(schema);
  return validatorFrom(validate, schema);
}
