import { describeFindings } from '@/lib/engine/document/source';
import { resultEntries } from '@/lib/engine/run/dsc-results';
import { evaluateOutputs } from '@/lib/engine/run/outputs';
import { runConfiguration } from '@/lib/engine/run/run-document';
import type { Configuration, Run, RunOperation } from '@/lib/engine/run/types';
import type { Invocation } from './arguments';
import { EXIT } from './exit';
import { configRoot, parseInput, readParameters, requireInput } from './input';
import { localRun, supervise } from './local-run';
import { printValues } from './output';
import { executionInformation, failureMessages, logOutcome } from './summary';

export function operationOf({ names, options }: Invocation): RunOperation {
  if (names.at(-1) === 'test') return 'check';
  if (names.at(-1) !== 'set' && names.at(-1) !== 'delete') return 'get';
  return options['what-if'] === undefined ? 'apply' : 'preview';
}

export async function readConfiguration(invocation: Invocation, run: Run): Promise<Configuration> {
  const source = await parseInput(await requireInput(invocation, run), run.limits);
  const parameters = await readParameters(invocation, run);
  return {
    source,
    parameters: parameters ?? { values: {}, isHostData: false },
    assetDirectory: configRoot(invocation),
    onOutcome: (outcome) => logOutcome(outcome, run),
  };
}

/** `config get`, `config test` and `config set`. */
export async function runDocumentCommand(invocation: Invocation): Promise<number> {
  const started = new Date();
  const operation = operationOf(invocation);
  const run = localRun(invocation);
  const configuration = await readConfiguration(invocation, run);
  const result = await supervise(run, operation === 'apply', () =>
    runConfiguration(configuration, operation, run),
  );

  const hasOutputs = result.document.outputs && operation !== 'preview' && !run.isCancelled();
  const { outputs = {}, findings = [] } = hasOutputs ? await evaluateOutputs(result) : {};
  if (findings.length > 0) run.log('error', describeFindings(configuration.source, findings));
  const messages = failureMessages(result.outcomes);
  const hadErrors = messages.length > 0 || findings.length > 0 || run.isCancelled();

  const printed = {
    ...executionInformation(invocation, run, started),
    results: resultEntries(result.outcomes, operation),
    messages,
    hadErrors,
    ...(Object.keys(outputs).length > 0 && { outputs }),
  };
  await printValues([printed], invocation);
  if (run.isCancelled()) return EXIT.interrupted;
  return hadErrors ? EXIT.failure : EXIT.success;
}
