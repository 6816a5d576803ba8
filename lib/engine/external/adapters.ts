import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { shareRead } from '@/lib/engine/run/task';
import type { Run } from '@/lib/engine/run/types';
import { messageOf } from '@/lib/engine/text/errors';
import { isObject } from '@/lib/engine/values/value';
import { commandFingerprint, readCache, writeCache } from './cache';
import type { Discovery } from './discover';
import { invokeAlone, type Output, printedValues } from './invoke';
import type { AdaptedManifest, HostResource, Located, ResourceManifest } from './manifest';
import { manifestsIn } from './read-manifest';

type Adapter = Located<ResourceManifest>;

export const isSameType = (left: string, right: string) =>
  left.toLowerCase() === right.toLowerCase();

/** Where several can serve a type, one that is not deprecated goes first, then one that takes it alone. */
export function adaptersIn({ resources }: Discovery): Adapter[] {
  const rank = ({ manifest: { deprecationMessage, adapter } }: Adapter) =>
    (deprecationMessage ? 2 : 0) + (adapter?.inputKind === 'single' ? 0 : 1);
  return resources
    .filter(({ manifest }) => manifest.adapter)
    .sort((left, right) => rank(left) - rank(right));
}

/** The file or folder that holds an adapted resource. */
export function adaptedPath({ manifest, path }: Located<AdaptedManifest>): string {
  return manifest.path ? resolve(dirname(path), manifest.path) : path;
}

async function resourcesIn(output: Output, adapter: Adapter, run: Run): Promise<HostResource[]> {
  const listed: HostResource[] = [];
  const { type } = adapter.manifest;
  for (const line of printedValues(output, run).filter(isObject)) {
    try {
      // The drafts call the adapter `requires`, and a classic module may have no version.
      const entry = {
        ...line,
        requireAdapter: type,
        version: line.version || '0.0.0',
        content: line.adaptedContent ?? null,
      };
      const [adapted] = (await manifestsIn(entry, adapter.path, 'adaptedResources'))
        .adaptedResources;
      listed.push({ ...adapter, adapted });
    } catch (error) {
      run.log('warn', `Skipping a resource that ${type} lists. ${messageOf(error)}`);
    }
  }
  return listed;
}

function listCacheKey({ manifest, path }: Adapter): string {
  return `list:${path}:${manifest.type}`;
}

/** Asks an adapter what it can serve, at most once between changes. */
export function listAdapted(adapter: Adapter, run: Run): Promise<HostResource[]> {
  return shareRead(run, `dsc:${listCacheKey(adapter)}`, async () => {
    const method = adapter.manifest.adapter?.list;
    if (!method) return [];
    try {
      const output = await invokeAlone({ owner: adapter, operation: 'list', method }, run);
      const listed = await resourcesIn(output, adapter, run);
      writeCache(
        run,
        listCacheKey(adapter),
        commandFingerprint(adapter.path, method),
        output.stdout,
      );
      return listed;
    } catch (error) {
      // One broken adapter must not hide what the others serve.
      run.log('warn', messageOf(error));
      return [];
    }
  });
}

/** What an adapter last listed for a type, unless the adapter or those resources have changed since. */
export async function recallAdapted(
  adapter: Adapter,
  type: string,
  run: Run,
): Promise<HostResource[]> {
  const method = adapter.manifest.adapter?.list;
  const key = listCacheKey(adapter);
  const cached = await shareRead(run, `dsc:cached-${key}`, async () => {
    const entry = method && readCache(run, key, commandFingerprint(adapter.path, method));
    const output = entry && { stdout: entry.text, fault: (problem: string) => new Error(problem) };
    return output && { savedAt: entry.savedAt, listed: await resourcesIn(output, adapter, run) };
  });
  const matches =
    cached?.listed.filter(({ adapted }) => isSameType(adapted?.manifest.type ?? '', type)) ?? [];
  const isUnchanged = ({ adapted }: HostResource) => {
    const stats = adapted && statSync(adaptedPath(adapted), { throwIfNoEntry: false });
    return stats !== undefined && Math.floor(stats.ctimeMs) <= (cached?.savedAt ?? 0);
  };
  return matches.every(isUnchanged) ? matches : [];
}

/** The adapted resources that have manifests of their own, each with its adapter. */
export function declaredAdapted(discovery: Discovery): HostResource[] {
  const adapters = adaptersIn(discovery);
  return discovery.adaptedResources.flatMap((adapted) => {
    const adapter = adapters.find(({ manifest }) =>
      isSameType(manifest.type, adapted.manifest.requireAdapter),
    );
    return adapter ? [{ ...adapter, adapted }] : [];
  });
}
