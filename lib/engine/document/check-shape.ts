import type { Limits } from '@/lib/engine/protocol/limits';
import type { Validator } from '@/lib/engine/schema/validator';
import { toJson } from '@/lib/engine/values/convert';
import { entriesOf, isObject, objectFrom, type Value } from '@/lib/engine/values/value';
import type { Document } from './document-scope';
import { FindingsError, tooManyInstances } from './findings';
import { DOCUMENT_SCHEMA_URL } from './types';

/** In YAML, a key with nothing after it is null, and means the same as leaving it out. */
function withoutNulls(value: Value): Value {
  if (!isObject(value) || !Object.values(value).includes(null)) return value;
  return objectFrom(entriesOf(value).filter(([, member]) => member !== null));
}

/** Gives the value as a document, or throws findings. Inside a group, `$schema` may be left out. */
export function checkShape(
  value: Value,
  validate: Validator,
  { limits, isNested }: { limits: Limits; isNested: boolean },
): Document {
  const root = withoutNulls(value);
  if (!isObject(root)) {
    const problem = root === null ? 'The document is empty' : 'This is not a DSC document';
    throw FindingsError.at([], `${problem}. It needs "$schema" and a list of "resources".`);
  }
  const document = { ...root };
  if (isNested) document.$schema ??= DOCUMENT_SCHEMA_URL;
  if (Array.isArray(root.resources)) {
    if (root.resources.length > limits.instances) {
      throw FindingsError.at(['resources'], tooManyInstances(limits));
    }
    document.resources = root.resources.map(withoutNulls);
  }
  const findings = validate(toJson(document)).map(({ path, message }) => {
    const lacksSchema = message.includes('"$schema" is required');
    return {
      path,
      message: lacksSchema ? `${message} Add "$schema: ${DOCUMENT_SCHEMA_URL}".` : message,
    };
  });
  if (findings.length > 0) throw new FindingsError(findings);
  return document as Document;
}
