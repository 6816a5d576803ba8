import type { RunDetail } from '@/lib/api/types';
import { connect } from '@/lib/cli/api/connect';
import { startAndFollow } from '@/lib/cli/api/follow-run';
import type { OutputOptions } from '@/lib/cli/commands/options';
import { EXIT } from '@/lib/cli/exit-code';
import { renderRun } from '@/lib/cli/render/runs';
import { someNames } from '@/lib/cli/render/words';
import { canAsk, confirm } from '@/lib/cli/terminal/confirm';
import { printNote } from '@/lib/cli/terminal/output';
import { printRun } from './runs';

interface Options extends OutputOptions {
  preview?: boolean;
  overwrite?: boolean;
  yes?: boolean;
}

const WARNINGS = {
  irreversible: 'Cannot be undone',
  'changed-since': 'Changed again since, and left alone unless you add --overwrite',
};

function warningsOf({ hosts }: RunDetail): string[] {
  return Object.entries(WARNINGS).flatMap(([reason, warning]) => {
    const names = hosts.flatMap((host) =>
      host.resources
        .filter(({ undo }) => undo === reason)
        .map(({ name }) => `${name} on ${host.name}`),
    );
    return names.length > 0 ? [`${warning}: ${someNames(names)}.`] : [];
  });
}

/** Previews first, so that what will not come back is said before anything changes. */
export async function undo(id: string, options: Options): Promise<number> {
  const client = connect();
  const { overwrite } = options;
  const follow = (preview: boolean) =>
    startAndFollow(client, () => client.runs.undo({ id, preview, overwrite }));

  const previewed = await follow(true);
  const plan = await client.runs.get({ id: previewed.id, resources: 'notable' });
  if (options.preview || previewed.wasInterrupted || plan.status === 'cancelled') {
    const code = await printRun(client, plan.id, options);
    warningsOf(plan).forEach(printNote);
    return previewed.wasInterrupted ? EXIT.failure : code;
  }

  const asks = canAsk() && !options.yes;
  [...(asks ? renderRun(plan) : []), ...warningsOf(plan)].forEach(printNote);
  if (asks && !(await confirm(`Undo run ${id}?`))) throw new Error('Nothing was undone.');
  return printRun(client, (await follow(false)).id, options);
}
