import type { ReadContext } from '@/lib/engine/resources/builtin';
import type { Answer, Operations } from '@/lib/engine/run/state-resource';
import type { Task } from '@/lib/engine/run/types';
import { withoutKeys } from '@/lib/engine/values/value';
import { childDifferences, childrenIn, flattenChildren, isDraftGroup } from './children';
import { CommandSession } from './command-session';
import { printedValues } from './invoke';
import { hasWhatIfArgument, type HostResource, kindOfManifest, type Method } from './manifest';
import { prepareInput } from './prepare-input';
import { loadSchema, schemaSourceOf } from './resource-schema';

/** Compares a group or an adapter child by child, since its answer is not shaped like its input. */
function comparingChildren(operations: Operations, task: Task): Operations {
  const children = childrenIn(task.properties);
  return {
    ...operations,
    desired: flattenChildren(children),
    async test(context) {
      const state = (await operations.test?.(context))?.state ?? (await operations.get(context));
      const differences = childDifferences(children, state);
      return { state, differences, names: differences.length > 0 ? ['resources'] : [] };
    },
  };
}

/** Validates an instance, and binds the methods of its resource's manifest to it. */
export async function bindOperations(resource: HostResource, task: Task): Promise<Operations> {
  const { manifest, adapted } = resource;
  const { get, test, set, whatIf, delete: remove } = manifest;
  const session = new CommandSession(resource, await prepareInput(resource, task), task);

  const answering =
    (name: string, method: Method, isWhatIf = false) =>
    async (context: ReadContext): Promise<Answer> =>
      session.answerFrom(await session.run(name, method, context, isWhatIf), method.return);

  const operations: Operations = {
    async get(context) {
      if (!get) throw new Error(`${manifest.type} has no get command. It can only be exported.`);
      return session.stateFrom(await session.run('get', get, context));
    },
    test: test && answering('test', test),
    set: set && answering('set', set),
    whatIf: whatIf && answering('whatIf', whatIf),
    delete: remove && (async (context) => void (await session.run('delete', remove, context))),
    implementsPretest: set?.implementsPretest,
    handlesExist: set?.handlesExist,
    schema: task.properties && (await loadSchema(resource, schemaSourceOf(resource), task.run)),
  };
  if (set && hasWhatIfArgument(set)) {
    operations.whatIf = answering('set', { ...set, return: set.whatIfReturns ?? set.return }, true);
  }
  if (remove && hasWhatIfArgument(remove)) {
    operations.deleteWhatIf = async (context) =>
      printedValues(await session.run('delete', remove, context, true), task.run)[0] ?? {};
  }
  if (manifest.manifestVersion !== undefined && task.properties) {
    // The drafts leave names that start with `_` or `$` out of the comparison.
    const skipped = Object.keys(task.properties).filter(
      (name) => /^[_$]/.test(name) && !['_exist', '_ensure'].includes(name),
    );
    operations.desired = withoutKeys(task.properties, ...skipped);
  }
  const kind = isDraftGroup(manifest, task.properties) ? 'group' : kindOfManifest(manifest);
  const hasChildren =
    !adapted && (kind === 'adapter' || kind === 'group') && childrenIn(task.properties).length > 0;
  return hasChildren ? comparingChildren(operations, task) : operations;
}
