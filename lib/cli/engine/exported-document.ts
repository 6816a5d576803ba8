import { DOCUMENT_SCHEMA_URL } from '@/lib/engine/document/types';
import { isoDuration } from '@/lib/engine/run/dsc-results';
import type { LeafResource, Task } from '@/lib/engine/run/types';
import {
  isObject,
  mapMembers,
  type Value,
  type ValueObject,
  withoutKeys,
} from '@/lib/engine/values/value';

/** Text that starts with `[` would be taken for an expression when the document is run. */
function escaped(value: Value): Value {
  return typeof value === 'string' && value.startsWith('[')
    ? `[${value}`
    : mapMembers(value, escaped);
}

function asInstance(type: string, state: ValueObject, index: number): ValueObject {
  const { _name, _securityContext, _metadata } = state;
  const metadata = {
    ...(isObject(_metadata) && withoutKeys(_metadata, 'Microsoft.DSC')),
    ...(typeof _securityContext === 'string' && {
      'Microsoft.DSC': { securityContext: _securityContext.toLowerCase() },
    }),
  };
  return {
    type,
    name: typeof _name === 'string' ? escaped(_name) : `${type.replace(/.*\//, '')}-${index}`,
    properties: escaped(withoutKeys(state, '_name', '_securityContext', '_metadata')),
    ...(Object.keys(metadata).length > 0 && { metadata }),
  };
}

/** What a resource finds on the host, as instances for a document. `first` numbers the unnamed. */
export async function documentInstances(
  resource: LeafResource,
  task: Task,
  first = 0,
): Promise<ValueObject[]> {
  const started = Date.now();
  const listed = await resource.list(task);
  const executionInformation = { duration: isoDuration(Date.now() - started) };
  return listed.map((each, index) => {
    const state = isObject(each.properties) ? each.properties : {};
    const instance = 'name' in each ? each : asInstance(resource.type, state, first + index);
    return { ...instance, executionInformation };
  });
}

export function exportedDocument(
  resources: ValueObject[],
  information: ValueObject = {},
): ValueObject {
  return { $schema: DOCUMENT_SCHEMA_URL, contentVersion: '1.0.0', ...information, resources };
}
