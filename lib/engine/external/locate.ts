import { meetsRequirement, newestFirst } from '@/lib/engine/document/versions';
import { type ResourceQuery, UnknownResource } from '@/lib/engine/run/find-resource';
import type { Run } from '@/lib/engine/run/types';
import { suggestType } from '@/lib/engine/schema/catalog';
import { adaptersIn, declaredAdapted, isSameType, listAdapted, recallAdapted } from './adapters';
import { discover, type Discovery } from './discover';
import { type HostResource, identityOf } from './manifest';
import { InvalidManifest } from './read-manifest';

/** Places to look, the cheap ones first. */
async function* candidates(
  { type, requireAdapter }: ResourceQuery,
  run: Run,
): AsyncGenerator<HostResource[]> {
  const isAllowed = ({ manifest }: HostResource) =>
    !requireAdapter || isSameType(manifest.type, requireAdapter);
  const declared = (discovery: Discovery) => [
    ...(requireAdapter ? [] : discovery.resources),
    ...declaredAdapted(discovery).filter(isAllowed),
  ];

  yield declared(await discover(run));
  const discovery = await discover(run, { isRetry: true });
  yield declared(discovery);
  const adapters = adaptersIn(discovery).filter(isAllowed);
  for (const adapter of adapters) yield await recallAdapted(adapter, type, run);
  for (const adapter of adapters) yield await listAdapted(adapter, run);
}

function explainAbsence(
  { type, requireAdapter }: ResourceQuery,
  seen: HostResource[],
  discovery: Discovery,
): string {
  const broken = discovery.faults.find(
    (fault) => fault instanceof InvalidManifest && isSameType(String(fault.type), type),
  );
  if (broken) return `The manifest of ${type} cannot be used. ${broken.message}`;

  const needed =
    requireAdapter ??
    discovery.adaptedResources.find(({ manifest }) => isSameType(manifest.type, type))?.manifest
      .requireAdapter;
  if (needed && !adaptersIn(discovery).some(({ manifest }) => isSameType(manifest.type, needed))) {
    return `${type} needs the adapter ${needed}, which is not on this host.`;
  }
  const where = requireAdapter ? `that ${requireAdapter} serves` : 'on this host';
  const hint = suggestType(
    type,
    seen.map((resource) => identityOf(resource).type),
  );
  const [fault] = discovery.faults.filter(
    (each) => !(each instanceof InvalidManifest && each.type),
  );
  const doubt = fault ? ` One manifest was skipped: ${fault.message}` : '';
  return `There is no resource "${type}" ${where}.${hint || doubt}`;
}

/** The newest version of a type that meets the query. Of equal versions, the first found. */
export async function locateResource(query: ResourceQuery, run: Run): Promise<HostResource> {
  const { type, requireVersion } = query;
  const seen: HostResource[] = [];
  const versionOf = (resource: HostResource) => identityOf(resource).version;
  const isOfType = (resource: HostResource) => isSameType(identityOf(resource).type, type);
  for await (const resources of candidates(query, run)) {
    const [best] = resources
      .filter(isOfType)
      .filter(
        (each) => requireVersion === undefined || meetsRequirement(versionOf(each), requireVersion),
      )
      .sort((left, right) => newestFirst(versionOf(left), versionOf(right)));
    if (best) return best;
    seen.push(...resources);
  }
  const versions = [...new Set(seen.filter(isOfType).map(versionOf))];
  throw new UnknownResource(
    versions.length > 0
      ? `No version of ${type} is ${requireVersion}. This host has ${versions.join(', ')}.`
      : explainAbsence(query, seen, await discover(run)),
  );
}
