import { loadSource } from '@/lib/engine/document/source';
import { DOCUMENT_SCHEMA_URL } from '@/lib/engine/document/types';
import { resultOf } from '@/lib/engine/run/dsc-results';
import { flatten } from '@/lib/engine/run/groups';
import { perform } from '@/lib/engine/run/perform';
import { runConfiguration } from '@/lib/engine/run/run-document';
import type { LeafResource, Outcome } from '@/lib/engine/run/types';
import { findDefinition } from '@/lib/engine/schema/catalog';
import { stringify } from '@/lib/engine/values/convert';
import { memberOf, type Value } from '@/lib/engine/values/value';
import { type Target, withTarget } from './alone';
import type { Invocation } from './arguments';
import { operationOf } from './config';
import { CommandError, EXIT } from './exit';
import { documentInstances, exportedDocument } from './exported-document';
import { printValues } from './output';
import { logOutcome } from './summary';

function leafOf({ resource }: Target): LeafResource {
  if ('role' in resource)
    throw new Error(`${resource.type} holds other instances, and has none of its own.`);
  if (resource.isAdapter)
    throw new Error(`${resource.type} is an adapter. Name a resource that it serves.`);
  return resource;
}

function requireProperties({ task }: Target): void {
  if (task.properties) return;
  throw new CommandError(
    'Give the properties with --input TEXT or --file FILE.',
    EXIT.badArguments,
  );
}

/** A group runs as the only instance of a document. */
async function runAsDocument({ run, task }: Target): Promise<Outcome | undefined> {
  const { type, name } = task.ref;
  const document = {
    $schema: DOCUMENT_SCHEMA_URL,
    resources: [{ type, name, properties: task.properties ?? {} }],
  };
  const source = await loadSource(stringify(document), 'input', run.limits);
  const parameters = { values: {}, isHostData: false };
  const configuration = { source, parameters, assetDirectory: task.assetDirectory };
  return (await runConfiguration(configuration, task.operation, run)).outcomes[0];
}

async function runInstance(target: Target): Promise<{ result?: Value; exitCode: number }> {
  const { run, resource, task } = target;
  const outcome =
    'role' in resource
      ? await runAsDocument(target)
      : { ...(await perform(leafOf(target), task, {})), ref: task.ref, durationMs: 0 };
  for (const each of flatten(outcome ? [outcome] : [])) logOutcome(each, run);
  const result = outcome && resultOf(outcome, task.operation);
  if (run.isCancelled()) return { result, exitCode: EXIT.interrupted };
  return { result, exitCode: outcome?.status === 'failed' ? EXIT.failure : EXIT.success };
}

async function printAll(target: Target, invocation: Invocation): Promise<number> {
  const instances = await leafOf(target).list(target.task);
  const states = instances.map((each) => ('name' in each ? each : (each.properties ?? null)));
  const format = invocation.options['output-format'];
  if (format === 'json-array') await printValues([states], invocation);
  else
    await printValues(
      format === 'pass-through' ? states : states.map((actualState) => ({ actualState })),
      invocation,
    );
  return EXIT.success;
}

/** `resource get`, `resource test` and `resource set`. */
export function runResourceCommand(invocation: Invocation): Promise<number> {
  const operation = operationOf(invocation);
  return withTarget(invocation, operation, async (target) => {
    if (invocation.options.all !== undefined) return printAll(target, invocation);
    if (operation !== 'get') requireProperties(target);
    const { result, exitCode } = await runInstance(target);
    if (result === undefined) return exitCode;
    const state = memberOf(result, 'actualState') ?? result;
    const shapes: Partial<Record<string, Value>> = { 'pass-through': state, 'json-array': [state] };
    await printValues([shapes[invocation.options['output-format'] ?? ''] ?? result], invocation);
    return exitCode;
  });
}

export function deleteCommand(invocation: Invocation): Promise<number> {
  return withTarget(invocation, operationOf(invocation), async (target) => {
    requireProperties(target);
    const { task } = target;
    const { remove } = leafOf(target);
    // To a built-in, deleting is setting `_exist` to false.
    const absent = {
      ...target,
      task: { ...task, properties: { ...task.properties, _exist: false } },
    };
    const { result, exitCode } = remove
      ? { result: await remove(task), exitCode: EXIT.success }
      : await runInstance(absent);
    if (result !== undefined && task.operation === 'preview')
      await printValues([result], invocation);
    return exitCode;
  });
}

export function exportCommand(invocation: Invocation): Promise<number> {
  return withTarget(invocation, 'get', async (target) => {
    const instances = await documentInstances(leafOf(target), target.task);
    await printValues([exportedDocument(instances)], invocation);
    return EXIT.success;
  });
}

export async function resourceSchemaCommand(invocation: Invocation): Promise<number> {
  // A built-in has its schema on every platform, also where it cannot run.
  const builtin = findDefinition(String(invocation.options.resource));
  if (builtin) {
    await printValues([builtin.schema], invocation);
    return EXIT.success;
  }
  return withTarget(invocation, 'get', async (target) => {
    const schema = await leafOf(target).readSchema?.();
    if (schema === undefined) throw new Error(`${target.resource.type} has no schema.`);
    await printValues([schema], invocation);
    return EXIT.success;
  });
}
