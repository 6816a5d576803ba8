import { FindingsError } from '@/lib/engine/document/findings';
import { describeFindings, type Source } from '@/lib/engine/document/source';
import { findResource, UnknownResource } from '@/lib/engine/run/find-resource';
import { createTask } from '@/lib/engine/run/task';
import type { Resource, Run, RunOperation, Task } from '@/lib/engine/run/types';
import { messageOf } from '@/lib/engine/text/errors';
import { unwrapSecure } from '@/lib/engine/values/convert';
import { isObject, type ValueObject } from '@/lib/engine/values/value';
import type { Invocation } from './arguments';
import { CommandError, EXIT } from './exit';
import { configRoot, parseInput, readInput, refuseEmpty } from './input';
import { localRun, supervise } from './local-run';

/** What a `mooring resource` command works on: one type, and one instance's properties. */
export interface Target {
  run: Run;
  resource: Resource;
  task: Task;
}

async function resourceFor({ options }: Invocation, run: Run): Promise<Resource> {
  const query = { type: String(options.resource), requireVersion: options['required-version'] };
  try {
    return await findResource(query, run);
  } catch (error) {
    throw error instanceof UnknownResource
      ? new CommandError(error.message, EXIT.unknownResource)
      : error;
  }
}

function propertiesIn(source: Source | undefined): ValueObject | undefined {
  const properties = unwrapSecure(source?.value ?? null);
  if (properties === null || isObject(properties)) return properties ?? undefined;
  throw new CommandError('The input must be an object of properties.', EXIT.badInput);
}

/** Finds the resource, reads the input, which holds no expressions, and runs `work` on them. */
export async function withTarget(
  invocation: Invocation,
  operation: RunOperation,
  work: (target: Target) => Promise<number>,
): Promise<number> {
  const run = localRun(invocation);
  const input = await readInput(invocation, run);
  if (input && operation !== 'get') refuseEmpty(input);
  const source = input && (await parseInput(input, run.limits));
  const properties = propertiesIn(source);
  run.redactor.learn(properties ?? null);

  try {
    return await supervise(run, operation === 'apply', async () => {
      const resource = await resourceFor(invocation, run);
      const { type } = resource;
      const task = createTask({
        run,
        operation,
        ref: { type, name: type, parents: [] },
        properties,
        permission: {},
        isDirect: true,
        assetDirectory: configRoot(invocation),
        peers: () => (properties ? [properties] : []),
      });
      return work({ run, resource, task });
    });
  } catch (error) {
    if (error instanceof CommandError) throw error;
    // The input is the properties alone, so the first step of each path goes.
    const findings =
      error instanceof FindingsError
        ? error.findings.map((each) => ({ ...each, path: each.path.slice(1) }))
        : undefined;
    const message = source && findings ? describeFindings(source, findings) : messageOf(error);
    throw new CommandError(
      run.redactor.scrub(message),
      run.isCancelled() ? EXIT.interrupted : EXIT.failure,
    );
  }
}
