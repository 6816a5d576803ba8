import { stringify } from 'yaml';
import type { HostValues } from '@/lib/api/types';
import { connect } from '@/lib/cli/api/connect';
import type { OutputOptions } from '@/lib/cli/commands/options';
import { EXIT } from '@/lib/cli/exit-code';
import { renderHostValues } from '@/lib/cli/render/variables';
import { someNames } from '@/lib/cli/render/words';
import { printDocument, printJson, printResult } from '@/lib/cli/terminal/output';
import { printProblems } from './file-problems';

export async function showVariables(name: string, options: OutputOptions): Promise<void> {
  printResult(options, await connect().hosts.values({ name }), renderHostValues);
}

function choose(host: string, { configurations }: HostValues, wanted: string | undefined) {
  const [first, ...others] = configurations.filter(
    ({ configuration }) => !wanted || configuration.toLowerCase() === wanted.toLowerCase(),
  );
  if (first && others.length === 0) return first;
  if (configurations.length === 0) throw new Error(`Nothing is assigned to ${host}.`);
  const names = someNames(configurations.map(({ configuration }) => configuration));
  throw new Error(`Name one of the configurations of ${host}: ${names}.`);
}

export async function showDocument(
  name: string,
  wanted: string | undefined,
  { outputFormat }: OutputOptions,
): Promise<number> {
  const values = await connect().hosts.values({ name });
  const { configuration, document, problems } = choose(name, values, wanted);
  printProblems(configuration, problems);
  if (outputFormat === 'json') printJson(document);
  else printDocument(stringify(document, { lineWidth: 0 }));
  return problems.some(({ severity }) => severity === 'error') ? EXIT.failure : EXIT.ok;
}
