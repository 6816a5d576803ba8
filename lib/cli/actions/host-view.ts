import type { ConnectionStep, Paging } from '@/lib/api/types';
import { connect } from '@/lib/cli/api/connect';
import { readPages } from '@/lib/cli/api/pages';
import type { OutputOptions } from '@/lib/cli/commands/options';
import { EXIT } from '@/lib/cli/exit-code';
import { renderHost, renderHostList, renderStep } from '@/lib/cli/render/hosts';
import { printJson, printLines, printResult } from '@/lib/cli/terminal/output';

export async function listHosts(options: OutputOptions & { target?: string }): Promise<void> {
  const client = connect();
  const readPage = (paging: Paging) => client.hosts.list({ target: options.target, ...paging });
  const { items } = await readPages(readPage, ({ name }) => name);
  printResult(options, items, renderHostList);
}

export async function showHost(name: string, options: OutputOptions): Promise<void> {
  printResult(options, await connect().hosts.get({ name }), renderHost);
}

export async function testHost(name: string, { outputFormat }: OutputOptions): Promise<number> {
  const steps: ConnectionStep[] = [];
  for await (const step of await connect().hosts.test({ name })) {
    if (step.status === 'running') continue;
    steps.push(step);
    if (outputFormat === 'text') printLines([renderStep(step)]);
  }
  if (outputFormat === 'json') printJson(steps);
  const isUsable = steps.some(({ step, status }) => step === 'engine' && status === 'passed');
  return isUsable ? EXIT.ok : EXIT.failure;
}
