import { validateDocument } from '@/lib/engine/authoring';
import type { Actor } from '@/lib/fleet/access';
import { errorsIn } from '@/lib/fleet/configurations/analysis';
import { addRevision } from '@/lib/fleet/configurations/save';
import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError, nameSome } from '@/lib/fleet/errors';
import type { Report } from '@/lib/fleet/inventory/report';
import { DEFAULT_INTERVAL_SECONDS } from '@/lib/fleet/schedule/timing';
import { nameSelector } from '@/lib/fleet/selectors/syntax';
import { displayName } from '@/lib/fleet/shapes/common';
import type { ClassicImportInput, ClassicImportResult } from '@/lib/fleet/shapes/imports';
import { groupBy } from '@/lib/fleet/storage/group';
import { nameKey } from '@/lib/fleet/storage/text';
import { distinctNames, documentText, instanceLines } from '@/lib/importers/classic/document-text';
import type { ClassicImport, ImportedSettings, Location } from '@/lib/importers/classic/result';

type Shown = ClassicImportResult['configurations'][number];

export interface Planned extends Omit<
  Shown,
  'action' | 'mode' | 'intervalSeconds' | 'allowReboot'
> {
  at: Location;
  settings: ImportedSettings;
  isValid: boolean;
}

/** What the engine finds wrong with an instance belongs on the line that it came from. */
function validate(document: string, instances: Shown['instances'], at: Location, report: Report) {
  const analysis = validateDocument(document);
  const errors = errorsIn(analysis);
  for (const { line, message } of errors) {
    report.error(instances.findLast((instance) => instance.line <= line)?.source ?? at, message);
  }
  return { isValid: errors.length === 0, parameters: analysis.parameters.map(({ name }) => name) };
}

/** One configuration for each distinct document, assigned to the hosts that its nodes are. */
export function planConfigurations(
  { documents }: ClassicImport,
  hostNames: string[],
  input: ClassicImportInput,
  report: Report,
): Planned[] {
  const start = { file: input.files[0]?.name ?? '', line: 1 };
  const bare = documents.filter(({ sources }) => sources.length === 0).map(({ node }) => node);
  if (bare.length > 0) {
    report.warn(
      start,
      `There are no resources for ${nameSome(bare)}, so there is nothing to assign. Add the files that declare them.`,
    );
  }
  const written = documents
    .filter(({ sources }) => sources.length > 0)
    .map((imported) => ({ ...imported, text: documentText(imported) }));
  const alike = groupBy(written, ({ configuration, settings, text }) =>
    JSON.stringify([configuration, settings, text]),
  );
  const groups = [...alike.values()].map((group) => ({
    ...group[0],
    nodes: group.map(({ node }) => node),
  }));
  const namesakes = groupBy(groups, ({ configuration }) => configuration);
  const keys = distinctNames(
    groups.map(({ configuration, node }) =>
      namesakes.get(configuration)?.length === 1 ? configuration : `${configuration}-${node}`,
    ),
  );
  const isHost = new Set(hostNames.map(nameKey));
  return groups.map(({ text: document, nodes, settings, sources }, index) => {
    const key = keys[index] ?? '';
    const chosen = input.configurations.find((choice) => choice.key === key);
    const at = sources[0] ?? start;
    const instances = instanceLines(document).map((line, position) => ({
      line,
      source: sources[position] ?? at,
    }));
    const target =
      chosen?.target ?? nameSelector(...nodes.filter((node) => isHost.has(nameKey(node))));
    const checked = validate(document, instances, at, report);
    return {
      key,
      name: chosen?.name ?? key,
      nodes,
      target,
      document,
      instances,
      at,
      settings,
      ...checked,
    };
  });
}

async function store(tx: Transaction, actor: Actor, planned: Planned, input: ClassicImportInput) {
  const { name, target, document, settings, instances } = planned;
  if (!displayName.safeParse(name).success) {
    throw new FleetError('invalid', 'A configuration cannot have this name. Give it another.');
  }
  const mode = input.monitorOnly ? 'monitor' : settings.mode;
  const assign = {
    target,
    mode,
    intervalSeconds: settings.intervalSeconds,
    allowReboot: settings.reboot,
  };
  const message = `Imported from ${nameSome([...new Set(instances.map(({ source }) => source.file))], 1)}`;
  return addRevision(tx, actor, { name, document, message, assign: target ? assign : undefined });
}

/** The caller reconciles. What the files do not say of an existing assignment is kept. */
export async function storeConfigurations(
  tx: Transaction,
  actor: Actor,
  plans: Planned[],
  input: ClassicImportInput,
  report: Report,
): Promise<Shown[]> {
  const shown: Shown[] = [];
  for (const planned of plans) {
    const { at, settings, isValid, ...rest } = planned;
    const { name, target } = rest;
    const where = { nameKey: nameKey(name) };
    const exists = (await tx.configuration.count({ where })) > 0;
    let action: Shown['action'] = exists ? 'update' : 'add';
    if (shown.some((other) => nameKey(other.name) === where.nameKey)) {
      report.error(at, `Two configurations would be named "${name}". Give one another name.`);
    } else if (isValid) {
      try {
        if (!(await store(tx, actor, planned, input)).changed) action = 'unchanged';
      } catch (error) {
        if (!(error instanceof FleetError)) throw error;
        report.error(at, `${name}: ${error.message}`);
      }
    }
    const assignment = await tx.assignment.findFirst({ where: { configuration: where, target } });
    shown.push({
      ...rest,
      action,
      mode: (assignment?.mode as Shown['mode'] | undefined) ?? settings.mode ?? 'monitor',
      intervalSeconds:
        assignment?.intervalSeconds ?? settings.intervalSeconds ?? DEFAULT_INTERVAL_SECONDS,
      allowReboot: assignment?.allowReboot ?? settings.reboot ?? false,
    });
  }
  return shown;
}

/** A host may lack a value or a secret at first. It is then not checked, and says why. */
export async function reportUnrunnable(tx: Transaction, plans: Planned[], report: Report) {
  for (const { name, at } of plans) {
    const where = { configuration: { nameKey: nameKey(name) }, inputsError: { not: null } };
    const binding = await tx.binding.findFirst({
      where,
      include: { host: { select: { name: true } } },
    });
    if (binding)
      report.warn(at, `${name} cannot run on ${binding.host.name} yet. ${binding.inputsError}`);
  }
}
