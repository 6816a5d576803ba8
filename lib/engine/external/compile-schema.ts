import { Ajv, MissingRefError, type Options, type ValidateFunction } from 'ajv';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import type { JsonObject } from '@/lib/engine/json/values';
import { type Validator, validatorFrom } from '@/lib/engine/schema/validator';

const MOST_KEPT = 200;

/** Authors write patterns for Rust's engine, which allows `(?i)` and needless escapes. */
function lenientPattern(pattern: string): RegExp {
  const [source, flags] = pattern.startsWith('(?i)') ? [pattern.slice(4), 'i'] : [pattern, ''];
  try {
    return new RegExp(source, `${flags}u`);
  } catch {
    return new RegExp(source, flags);
  }
}

const OPTIONS: Options = {
  allErrors: true,
  strict: false,
  logger: false,
  meta: false,
  validateSchema: false,
  validateFormats: false,
  ownProperties: true,
  code: { regExp: Object.assign(lenientPattern, { code: 'lenientPattern' }) },
};

function compile(schema: JsonObject): ValidateFunction {
  const draft = typeof schema.$schema === 'string' ? schema.$schema : '';
  const isOld =
    /draft-0/.test(draft) || (draft === '' && /"items":\[/.test(JSON.stringify(schema)));
  const Draft = isOld ? Ajv : draft.includes('2019-09') ? Ajv2019 : Ajv2020;
  // Ajv refuses draft 4's `id` outright.
  return new Draft(OPTIONS).removeKeyword('id').compile(schema);
}

/** Nothing is ever downloaded, so a reference to another document accepts any value. */
function withoutRemoteReferences(text: string): JsonObject {
  return JSON.parse(text, (key, value) =>
    key === '$ref' && typeof value === 'string' && !value.startsWith('#') ? undefined : value,
  );
}

const compiled = new Map<string, Validator>();

/** A validator for somebody else's schema, in draft 7, 2019-09 or 2020-12. */
export function compileSchema(schema: JsonObject): Validator {
  const text = JSON.stringify(schema);
  const known = compiled.get(text);
  if (known) return known;
  let validate: ValidateFunction;
  try {
    validate = compile(schema);
  } catch (error) {
    if (!(error instanceof MissingRefError)) throw error;
    validate = compile(withoutRemoteReferences(text));
  }
  if (compiled.size >= MOST_KEPT) compiled.clear();
  const validator = validatorFrom(validate, schema);
  compiled.set(text, validator);
  return validator;
}
