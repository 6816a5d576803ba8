import type { BuiltinDefinition } from '@/lib/engine/resources/builtin';
import { validProperties } from '@/lib/engine/run/builtin-resource';
import { type Operations, performOperations } from '@/lib/engine/run/state-resource';
import type { Resource, Task } from '@/lib/engine/run/types';
import { withTextAsTyped } from '@/lib/engine/schema/catalog';
import { loadValidator } from '@/lib/engine/schema/validator';
import { reveal } from '@/lib/engine/values/convert';
import type { ValueObject } from '@/lib/engine/values/value';
import { ASSERTION, ECHO, GROUP, INCLUDE, OS_INFO } from './definitions';
import { echoOperations } from './echo';

type Bind = (properties: ValueObject, task: Task) => Operations;

async function loadOperations(type: string): Promise<Bind> {
  if (type === ECHO) return echoOperations;
  if (type === OS_INFO) return (await import('./os-info')).osInfoOperations;
  return (await import('./run-command-on-set')).runCommandOnSetOperations;
}

/** The resource behind one of `DSC_DEFINITIONS`. */
export async function dscResource(definition: BuiltinDefinition): Promise<Resource> {
  const { type, schema } = definition;
  if (type === GROUP) return { type, role: 'group' };
  if (type === ASSERTION) return { type, role: 'assertion' };

  const validate = await loadValidator(type, schema);
  if (type === INCLUDE) {
    const { openInclude } = await import('./include');
    const open = (task: Task) =>
      openInclude(validProperties(definition, validate, task.properties), task);
    return { type, role: 'include', open };
  }

  const bind = await loadOperations(type);
  function operationsFor(task: Task): Operations {
    validProperties(definition, validate, task.properties);
    return bind(withTextAsTyped(definition, task.properties ?? {}), task);
  }
  return {
    type,
    definition,
    async perform(task) {
      const report = await performOperations(operationsFor(task), task);
      const showsSecrets = task.properties?.showSecrets === true && task.run.mode === 'local';
      return showsSecrets ? { ...report, showsSecrets, state: reveal(report.state) } : report;
    },
    list: async (task) => [{ type, properties: await task.reading(operationsFor(task).get) }],
  };
}
