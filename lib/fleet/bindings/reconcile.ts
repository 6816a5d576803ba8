import { validateDocument } from '@/lib/engine/authoring';
import { errorsIn } from '@/lib/fleet/configurations/analysis';
import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError, nameSomeSorted } from '@/lib/fleet/errors';
import type { Binding } from '@/lib/fleet/generated/client';
import { noteMoves } from '@/lib/fleet/guards/binding-effects';
import { storeConflicts } from '@/lib/fleet/state/conflicts';
import { refreshStatuses } from '@/lib/fleet/state/status';
import { groupBy } from '@/lib/fleet/storage/group';
import { storable } from '@/lib/fleet/storage/text';
import { awaitsFacts } from '@/lib/fleet/variables/parameters';
import { wantedBindings, type Scope, type Wanted } from './wanted';

export type Checked = Wanted & { inputsError: string | null };

const keyOf = (hostId: number, configurationId: number) => `${hostId}/${configurationId}`;

function isUpToDate(binding: Binding | undefined, wanted: Wanted): boolean {
  return (
    binding?.inputs === wanted.inputs &&
    binding.revision === wanted.revision.number &&
    binding.mode === wanted.mode &&
    binding.live === wanted.live &&
    binding.allowReboot === wanted.allowReboot &&
    binding.inRollout === wanted.inRollout &&
    binding.intervalSeconds === wanted.intervalSeconds
  );
}

/** Hosts with the same values share one validation. */
export function withErrors(changed: Wanted[]): Checked[] {
  const errors = new Map<string, string>();
  return changed.map((wanted) => {
    const { inputs, revision, parameters, faults } = wanted;
    if (
      !errors.has(inputs) &&
      revision.analysis.parameters.length > 0 &&
      !awaitsFacts(parameters)
    ) {
      const found = errorsIn(validateDocument(revision.document, { parameters }));
      errors.set(inputs, found.map(({ message }) => message).join(' '));
    }
    const inputsError = faults.join(' ') || errors.get(inputs);
    return { ...wanted, inputsError: inputsError ? storable(inputsError) : null };
  });
}

export function refuse(broken: Checked[]): never {
  const byError = groupBy(broken, (each) => `${each.configuration}: ${each.inputsError}`);
  const faults = [...byError].map(([message, group]) => ({
    message,
    hosts: group.map(({ hostName }) => hostName),
  }));
  const lines = faults
    .slice(0, 5)
    .map(({ message, hosts }) => `On ${nameSomeSorted(hosts)}, ${message}`);
  throw new FleetError('invalid', lines.join('\n'), { faults });
}

async function store(tx: Transaction, changed: Checked[]): Promise<void> {
  const rows = changed.map(({ revision, parameters, layers, faults, sources, ...binding }) => ({
    ...binding,
    configurationId: revision.configurationId,
    revision: revision.number,
    // As text, since reading the rows must not choke on a null character in a value.
    parameters: JSON.stringify(parameters),
  }));
  await tx.$executeRaw`
    INSERT INTO "Binding" ("hostId", "configurationId", revision, mode, "intervalSeconds",
      "allowReboot", "inRollout", live, parameters, "secretIds", inputs, "inputsError")
    SELECT "hostId", "configurationId", revision, mode, "intervalSeconds",
      "allowReboot", "inRollout", live, parameters::json, "secretIds", inputs, "inputsError"
    FROM json_to_recordset(${JSON.stringify(rows)}::json) AS wanted (
      "hostId" int, "configurationId" int, revision int, mode text, "intervalSeconds" int,
      "allowReboot" boolean, "inRollout" boolean, live boolean, parameters text, "secretIds" int[],
      inputs text, "inputsError" text)
    ON CONFLICT ("hostId", "configurationId") DO UPDATE SET
      revision = excluded.revision, mode = excluded.mode, live = excluded.live,
      "intervalSeconds" = excluded."intervalSeconds", "allowReboot" = excluded."allowReboot",
      "inRollout" = excluded."inRollout", parameters = excluded.parameters,
      "secretIds" = excluded."secretIds",
      inputs = excluded.inputs, "inputsError" = excluded."inputsError", "nextCheckAt" = now()`;
}

async function unbind(tx: Transaction, bindings: Binding[]): Promise<void> {
  const at = new Date();
  await tx.stateChange.createMany({
    data: bindings.map(({ hostId, configurationId, revision }) => ({
      ...{ at, hostId, configurationId, revision },
      snapshot: null,
    })),
  });
  await tx.$executeRaw`
    DELETE FROM "Binding" WHERE ("hostId", "configurationId") IN (SELECT * FROM unnest(
      ${bindings.map(({ hostId }) => hostId)}::int[],
      ${bindings.map(({ configurationId }) => configurationId)}::int[]))`;
  for (const hostId of new Set(
    bindings.filter((each) => each.conflicts).map((each) => each.hostId),
  )) {
    await storeConflicts(tx, hostId);
  }
}

interface Options extends Omit<Scope, 'revision'> {
  /** Refuses a change that leaves a host with a missing or mistyped value. */
  refuseErrors?: boolean;
  /** From the environments' rules: for new facts, and for a rollout, which keeps to them itself. */
  exempt?: boolean;
}

/** Brings bindings in line with what is declared, and makes the changed ones due for a check. */
export async function reconcile(
  tx: Transaction,
  { refuseErrors = false, exempt = false, ...scope }: Options,
): Promise<void> {
  const bindings = await tx.binding.findMany({
    where: { hostId: { in: scope.hostIds }, configurationId: { in: scope.configurationIds } },
  });
  const stored = new Map(bindings.map((each) => [keyOf(each.hostId, each.configurationId), each]));
  const storedFor = ({ hostId, revision }: Wanted) =>
    stored.get(keyOf(hostId, revision.configurationId));

  const wanted = await wantedBindings(tx, scope);
  const changed = withErrors(wanted.filter((each) => !isUpToDate(storedFor(each), each)));
  // A host that was already broken does not block changes, or it could never be mended in steps.
  const broken = changed.filter((each) => each.inputsError && !storedFor(each)?.inputsError);
  if (refuseErrors && broken.length > 0) refuse(broken);

  const kept = new Set(wanted.map(storedFor));
  const dropped = bindings.filter((binding) => !kept.has(binding));
  if (!exempt) {
    const moves = [
      ...changed.map((after) => ({ hostId: after.hostId, before: storedFor(after), after })),
      ...dropped.map((before) => ({ hostId: before.hostId, before })),
    ];
    await noteMoves(tx, moves, scope.hostIds);
  }
  if (changed.length > 0) await store(tx, changed);
  if (dropped.length > 0) await unbind(tx, dropped);
  await refreshStatuses(tx, [...new Set([...changed, ...dropped].map(({ hostId }) => hostId))]);
}
