import type { JsonObject } from '@/lib/engine/json/values';
import type { ConfigurationJob } from '@/lib/engine/protocol/messages';
import { loadRevision } from '@/lib/fleet/configurations/analysis';
import type { Transaction } from '@/lib/fleet/database/client';
import type { Plan } from '@/lib/fleet/runs/plan';

/** One configuration to run on a host. */
export interface Job {
  configurationId: number;
  revision: number;
  inputs: string;
  request: ConfigurationJob;
}

export interface Workload {
  jobs: Job[];
  /** Why planned configurations will not be run. */
  refusals: string[];
}

/** Turns a plan into requests, from what is assigned now. */
export async function workloadFor(tx: Transaction, hostId: number, plan: Plan): Promise<Workload> {
  const bindings = await tx.binding.findMany({
    where: { hostId, configurationId: { in: plan?.map((item) => item.configurationId) } },
    include: { configuration: { select: { name: true } } },
    orderBy: { configurationId: 'asc' },
  });
  const workload: Workload = { jobs: [], refusals: [] };
  for (const { configurationId, configuration, revision, inputs, ...binding } of bindings) {
    const { name } = configuration;
    const item = plan?.find((each) => each.configurationId === configurationId);
    if (item?.inputs && item.inputs !== inputs) {
      workload.refusals.push(`${name} has changed since the preview. Preview it again.`);
    } else if (binding.inputsError) {
      workload.refusals.push(`${name}: ${binding.inputsError}`);
    } else {
      const { document } = await loadRevision(tx, configurationId, revision);
      const parameters = binding.parameters as JsonObject;
      const request = {
        key: String(configurationId),
        name,
        document,
        parameters,
        only: item?.only,
      };
      workload.jobs.push({ configurationId, revision, inputs, request });
    }
  }
  return workload;
}
