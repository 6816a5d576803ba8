import { type Actor, requireRole } from '@/lib/fleet/access';
import { audit } from '@/lib/fleet/audit';
import { reconcile } from '@/lib/fleet/bindings/reconcile';
import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError, nameSome } from '@/lib/fleet/errors';
import type { Fleet } from '@/lib/fleet/fleet';
import { Report } from '@/lib/fleet/inventory/report';
import { storeSecret } from '@/lib/fleet/secrets/secrets';
import type { ClassicImportInput, ClassicImportResult } from '@/lib/fleet/shapes/imports';
import { declaring } from '@/lib/fleet/storage/transactions';
import { importClassic } from '@/lib/importers/classic/import-classic';
import type { ClassicImport, ImportedSecret } from '@/lib/importers/classic/result';
import { planConfigurations, reportUnrunnable, storeConfigurations } from './configurations';
import { storeNodes, usableHosts } from './hosts';

class Rollback extends Error {}

function convert({ files, data, parameters, keepTypes }: ClassicImportInput): ClassicImport {
  const sources = files.map(({ name, text }) => ({ name, bytes: new TextEncoder().encode(text) }));
  const dataFile = sources.find(({ name }) => name === data);
  if (data !== undefined && !dataFile) {
    throw new FleetError('invalid', `The data file "${data}" is not among the files.`);
  }
  const others = sources.filter((source) => source !== dataFile);
  return importClassic({ files: others, data: dataFile, parameters, keepTypes });
}

/** A stored secret may serve other documents, so only a value that a person gives replaces it. */
async function storeSecrets(
  fleet: Fleet,
  tx: Transaction,
  actor: Actor,
  found: ImportedSecret[],
  input: ClassicImportInput,
): Promise<ClassicImportResult['secrets']> {
  const shown: ClassicImportResult['secrets'] = [];
  for (const { name, value: inFiles } of found) {
    const exists = (await tx.secret.count({ where: { name, environmentId: null } })) > 0;
    const given = input.secrets.find((secret) => secret.name === name)?.value;
    const value = given ?? (exists ? undefined : inFiles);
    if (value) await storeSecret(fleet, tx, actor, { name, value });
    shown.push({ name, action: value ? (exists ? 'update' : 'add') : exists ? 'keep' : 'missing' });
  }
  return shown;
}

/** A dry run is the import itself, rolled back, so the two cannot disagree. Neither contacts a host. */
export async function importClassicFiles(
  fleet: Fleet,
  actor: Actor,
  input: ClassicImportInput,
): Promise<ClassicImportResult> {
  requireRole(actor, 'admin', 'import classic DSC');
  const converted = convert(input);
  const report = new Report(converted.problems);
  const hosts = usableHosts(converted.hosts, input, report);
  const plans = planConfigurations(
    converted,
    hosts.map(({ name }) => name),
    input,
    report,
  );
  const { problems } = report;
  const result: ClassicImportResult = {
    imported: false,
    configurations: [],
    hosts: [],
    secrets: [],
    problems,
  };
  try {
    await declaring(fleet, async (tx) => {
      result.secrets = await storeSecrets(fleet, tx, actor, converted.secrets, input);
      result.hosts = await storeNodes(fleet, tx, hosts, input, report);
      result.configurations = await storeConfigurations(tx, actor, plans, input, report);
      await reconcile(tx, {});
      await reportUnrunnable(tx, plans, report);
      if (input.dryRun || report.hasErrors) throw new Rollback();
      await audit(tx, actor, {
        action: 'classic.import',
        subject: nameSome(input.files.map(({ name }) => name)),
        detail: {
          configurations: plans.map(({ name }) => name),
          hosts: hosts.map(({ name }) => name),
        },
      });
    });
  } catch (error) {
    if (error instanceof Rollback) return result;
    throw error;
  }
  return { ...result, imported: true };
}
