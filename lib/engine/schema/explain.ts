import type { ErrorObject } from 'ajv';
import { type Finding, pathText } from '@/lib/engine/document/findings';
import { isJsonObject, type Json, type JsonObject } from '@/lib/engine/json/values';
import { closest, didYouMean } from '@/lib/engine/text/suggest';
import {
  describeKind,
  isObject,
  kindOf,
  memberOf,
  type Path,
  type Value,
  valueAt,
} from '@/lib/engine/values/value';

const MOST_ERRORS = 200;

/** A JSON Pointer as a path into `root`, where a step into an array is a number. */
export function pointerPath(pointer: string, root: Value): Path {
  let value: Value | undefined = root;
  return pointer
    .split('/')
    .slice(1)
    .map((escaped) => {
      const key = escaped.replaceAll('~1', '/').replaceAll('~0', '~');
      const step = Array.isArray(value) ? Number(key) : key;
      value = memberOf(value, step);
      return step;
    });
}

/** The schema that holds the keyword which failed. */
function ruleOf(error: ErrorObject, schema: JsonObject): JsonObject {
  const path = pointerPath(decodeURIComponent(error.schemaPath), schema).slice(0, -1);
  const rule = valueAt(schema, path);
  return isJsonObject(rule) ? rule : {};
}

const quoted = (names: Json[], joiner: string) =>
  names.map((name) => JSON.stringify(name)).join(joiner);

function requiredIn(rule: Json | undefined): Json[] {
  return isJsonObject(rule) && Array.isArray(rule.required) ? rule.required : [];
}

function unknownProperty(name: string, rule: JsonObject): string {
  const known = isJsonObject(rule.properties) ? Object.keys(rule.properties) : [];
  const listed = known.length > 0 ? ` The properties here are ${known.join(', ')}.` : '';
  return `Unknown property "${name}".${didYouMean(name, known) || listed}`;
}

function wrongType(subject: string, expected: string[], value: Value): string {
  const found = kindOf(value);
  const wanted = expected.map(describeKind).join(' or ');
  let hint = '';
  if (expected.includes('string') && found !== 'object' && found !== 'null') {
    hint = found === 'array' ? ' An expression needs quotes around it.' : ' Put it in quotes.';
  }
  if (expected.includes('boolean') && found === 'string') hint = ' Write true or false, unquoted.';
  return `${subject} must be ${wanted}, not ${describeKind(found)}.${hint}`;
}

function sentence(error: ErrorObject, subject: string, rule: JsonObject, value: Value): string {
  const { keyword, params } = error;
  switch (keyword) {
    case 'required':
      return `The property "${params.missingProperty}" is required.`;
    case 'type':
      return wrongType(subject, [params.type].flat(), value);
    case 'enum': {
      const allowed: Json[] = params.allowedValues;
      const words = allowed.filter((each) => typeof each === 'string');
      const hint = typeof value === 'string' ? didYouMean(value, words) : '';
      return `${subject} must be one of ${quoted(allowed, ', ')}.${hint}`;
    }
    case 'const':
      return `${subject} must be ${JSON.stringify(params.allowedValue)}.`;
    case 'pattern':
      if (typeof rule.description !== 'string') break;
      return `${subject} is not in the right form. ${rule.description}`;
    case 'minLength':
    case 'minItems':
      if (params.limit === 1) return `${subject} must not be empty.`;
      break;
    case 'false schema':
      return `${subject} is not allowed here.`;
    case 'not':
      if (requiredIn(rule.not).length < 2) return `${subject} is not allowed in this form.`;
      return `${quoted(requiredIn(rule.not), ' and ')} cannot be used together.`;
    case 'anyOf':
    case 'oneOf': {
      const choices = [rule[keyword] ?? []].flat().map(requiredIn);
      if (!isObject(value) || choices.length === 0 || choices.some(({ length }) => length === 0)) {
        return `${subject} has none of the forms that are allowed.`;
      }
      const listed = choices.map((names) => quoted(names, ' with ')).join(' or ');
      return `Give ${keyword === 'oneOf' ? 'exactly' : 'at least'} one of ${listed}.`;
    }
  }
  return `${subject} ${error.message?.replace('NOT', 'not') ?? 'is not valid'}.`;
}

/** Leaves out errors that only restate another: a branch of a choice, or a misspelt requirement. */
function isEcho(error: ErrorObject, all: ErrorObject[]): boolean {
  if (error.keyword === 'if') return true;
  return all.some((other) => {
    if (other === error || !error.instancePath.startsWith(other.instancePath)) return false;
    if (other.keyword === 'anyOf' || other.keyword === 'oneOf') {
      return error.schemaPath.startsWith(`${other.schemaPath}/`);
    }
    return (
      error.keyword === 'required' &&
      other.keyword === 'additionalProperties' &&
      other.instancePath === error.instancePath &&
      closest(other.params.additionalProperty, [error.params.missingProperty]) !== undefined
    );
  });
}

/** Ajv's errors as sentences that say what to change. */
export function explainErrors(errors: ErrorObject[], schema: JsonObject, data: Json): Finding[] {
  const shown = errors.slice(0, MOST_ERRORS);
  return shown
    .filter((error) => !isEcho(error, shown))
    .map((error) => {
      const path = pointerPath(error.instancePath, data);
      const rule = ruleOf(error, schema);
      const extra = error.params.additionalProperty ?? error.params.unevaluatedProperty;
      if (typeof extra === 'string') {
        return { path: [...path, extra], message: unknownProperty(extra, rule) };
      }
      const lastKey = path.findLastIndex((step) => typeof step === 'string');
      const subject = path.length > 0 ? `"${pathText(path.slice(lastKey))}"` : 'The value';
      return { path, message: sentence(error, subject, rule, valueAt(data, path) ?? null) };
    });
}
