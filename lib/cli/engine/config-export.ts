import { FindingsError, under } from '@/lib/engine/document/findings';
import { instanceOptions } from '@/lib/engine/document/instance-options';
import { describeInstance, type PlannedInstance } from '@/lib/engine/document/plan';
import { describeFindings, placeOf } from '@/lib/engine/document/source';
import { isMet } from '@/lib/engine/expressions/evaluate-data';
import { untilSettled } from '@/lib/engine/expressions/scope';
import { requireSecurityContext } from '@/lib/engine/host/security-context';
import { findResource } from '@/lib/engine/run/find-resource';
import { evaluateProperties, resourceQuery } from '@/lib/engine/run/instance-inputs';
import { openDocument } from '@/lib/engine/run/open-document';
import { createTask } from '@/lib/engine/run/task';
import type { Configuration, Run } from '@/lib/engine/run/types';
import { messageOf } from '@/lib/engine/text/errors';
import type { ValueObject } from '@/lib/engine/values/value';
import type { Invocation } from './arguments';
import { readConfiguration } from './config';
import { EXIT } from './exit';
import { documentInstances, exportedDocument } from './exported-document';
import { localRun, supervise } from './local-run';
import { printValues } from './output';
import { executionInformation } from './summary';

/** Findings have paths that start at the instance. */
async function exportInstance(
  instance: PlannedInstance,
  before: ValueObject[],
  configuration: Configuration,
  run: Run,
) {
  const { definition, scope, name } = instance;
  if (!(await untilSettled(() => isMet(definition.condition, scope, ['condition'])))) return [];
  const resource = await findResource(resourceQuery(instance), run);
  if ('role' in resource) throw new Error('A group cannot be exported.');
  requireSecurityContext(definition.directives?.securityContext, 'The instance');

  const properties = await untilSettled(() => evaluateProperties(instance, scope));
  run.redactor.learn(properties ?? null);
  const task = createTask({
    run,
    operation: 'get',
    ref: { type: resource.type, name, parents: [] },
    properties,
    permission: {},
    assetDirectory: configuration.assetDirectory,
    timeoutSeconds: instanceOptions({ ...instance, path: [] }).timeoutSeconds,
    peers: () => [],
  });
  // Numbers go on across instances of one type, so that no name is used twice.
  return documentInstances(
    resource,
    task,
    before.filter(({ type }) => type === resource.type).length,
  );
}

/** `config export`: each instance is a filter for what its resource finds on the host. */
export async function exportDocumentCommand(invocation: Invocation): Promise<number> {
  const started = new Date();
  const run = localRun(invocation);
  const configuration = await readConfiguration(invocation, run);
  const { source } = configuration;
  let resources: ValueObject[] = [];
  let hadErrors = false;

  await supervise(run, false, async () => {
    const { plan } = await openDocument({ ...configuration, isNested: false }, { total: 0 }, run);
    const inDocumentOrder = plan.instances.toSorted(
      (left, right) => Number(left.path[1]) - Number(right.path[1]),
    );
    for (const instance of inDocumentOrder) {
      if (run.isCancelled()) return;
      try {
        resources = resources.concat(await exportInstance(instance, resources, configuration, run));
      } catch (error) {
        hadErrors = true;
        const text =
          error instanceof FindingsError
            ? describeFindings(source, under(instance.path, error.findings))
            : `${placeOf(source, instance.path)}: ${messageOf(error)}`;
        run.log('error', `${describeInstance(instance)}: ${text}`);
      }
    }
  });
  await printValues(
    [exportedDocument(resources, executionInformation(invocation, run, started))],
    invocation,
  );
  if (run.isCancelled()) return EXIT.interrupted;
  return hadErrors ? EXIT.failure : EXIT.success;
}
