import { readdirSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { evaluateText } from '@/lib/engine/expressions/evaluate';
import { hostAccess } from '@/lib/engine/run/host-access';
import { shareRead } from '@/lib/engine/run/task';
import type { Run } from '@/lib/engine/run/types';
import { messageOf } from '@/lib/engine/text/errors';
import { memberOf, type Value } from '@/lib/engine/values/value';
import { fileSignature } from './cache';
import { invokeAlone, printedValues } from './invoke';
import type { ExtensionManifest, Located, Manifests } from './manifest';
import { manifestsIn, noManifests, readManifestFile, sectionFor } from './read-manifest';
import { manifestFolders } from './search-folders';

export interface Discovery extends Manifests {
  /** Why each manifest that was skipped could not be used. */
  faults: Error[];
}

const SUFFIXES_ARGUMENT = ['resource', 'adaptedresource', 'manifests']
  .flatMap((kind) => ['json', 'yaml', 'yml'].map((format) => `.dsc.${kind}.${format}`))
  .join();

/** Outlives a run, so that a resident engine parses a manifest again only when it changes. */
const parsedFiles = new Map<string, { signature: string; manifests: Promise<Manifests> }>();
const reportedFaults = new WeakMap<Run, Set<string>>();

async function readFile(path: string, run: Run): Promise<Manifests> {
  const signature = fileSignature(path);
  if (signature === undefined) throw new Error(`${path} is not a file.`);
  const known = parsedFiles.get(path);
  if (known?.signature === signature) return known.manifests;
  const manifests = readManifestFile(path, run.limits);
  parsedFiles.set(path, { signature, manifests });
  return manifests;
}

function manifestFiles(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter(
      (name) => /\.(json|ya?ml)$/i.test(name) && sectionFor(name),
    );
    return names.sort().map((name) => join(folder, name));
  } catch {
    return [];
  }
}

function isShown(
  { manifest: { condition }, path }: Located<{ condition?: string }>,
  run: Run,
): boolean {
  if (condition === undefined) return true;
  try {
    const verdict = evaluateText(condition, {
      limits: run.limits,
      host: hostAccess(run, undefined),
    });
    if (typeof verdict === 'boolean') return verdict;
    throw new Error('It must give true or false.');
  } catch (error) {
    throw new Error(`${path}: The condition fails. ${messageOf(error)}`);
  }
}

/** Adds what `read` gives. A manifest that is wrong must not hide the others. */
async function collect(found: Discovery, run: Run, read: () => Promise<Manifests>): Promise<void> {
  try {
    const { resources, adaptedResources, extensions } = await read();
    found.resources.push(...resources.filter((each) => isShown(each, run)));
    found.adaptedResources.push(...adaptedResources.filter((each) => isShown(each, run)));
    found.extensions.push(...extensions.filter((each) => isShown(each, run)));
  } catch (error) {
    const fault = error instanceof Error ? error : new Error(String(error));
    found.faults.push(fault);
    const reported = reportedFaults.get(run) ?? new Set();
    if (!reported.has(fault.message)) run.log('warn', `Skipping a manifest. ${fault.message}`);
    reportedFaults.set(run, reported.add(fault.message));
  }
}

/** The manifests in the search folders. It runs nothing, and looks again after every change. */
export function scanFolders(run: Run): Promise<Discovery> {
  return shareRead(run, 'dsc:manifests', async () => {
    const found: Discovery = { ...noManifests(), faults: [] };
    if (run.root !== undefined) return found;
    for (const path of (await manifestFolders(run)).flatMap(manifestFiles)) {
      await collect(found, run, () => readFile(path, run));
    }
    return found;
  });
}

function readDiscovered(line: Value, extension: Located<ExtensionManifest>, run: Run) {
  const [path, content] = [memberOf(line, 'manifestPath'), memberOf(line, 'manifestContent')];
  if (content !== undefined) return manifestsIn(content, extension.path);
  if (typeof path === 'string' && isAbsolute(path)) return readFile(path, run);
  throw new Error(
    `${extension.manifest.type} must give an absolute manifestPath, or manifestContent.`,
  );
}

async function askExtensions({ extensions }: Discovery, run: Run): Promise<Discovery> {
  const found: Discovery = { ...noManifests(), faults: [] };
  for (const owner of extensions) {
    const method = owner.manifest.discover;
    if (!method) continue;
    await collect(found, run, async () => {
      const call = {
        owner,
        operation: 'discover',
        method,
        values: { extensions: SUFFIXES_ARGUMENT },
      };
      for (const line of printedValues(await invokeAlone(call, run), run)) {
        await collect(found, run, async () => readDiscovered(line, owner, run));
      }
      return noManifests();
    });
  }
  return found;
}

/** Extensions can take seconds, so a run asks them again only when it misses a type. */
const answers = new WeakMap<Run, Discovery>();

/** The manifests in the search folders, and those that discover extensions point to. */
export async function discover(run: Run, { isRetry = false } = {}): Promise<Discovery> {
  const scanned = await scanFolders(run);
  const known = isRetry ? undefined : answers.get(run);
  const added =
    known ?? (await shareRead(run, 'dsc:discovered', () => askExtensions(scanned, run)));
  answers.set(run, added);
  return {
    resources: [...scanned.resources, ...added.resources],
    adaptedResources: [...scanned.adaptedResources, ...added.adaptedResources],
    extensions: scanned.extensions,
    faults: [...scanned.faults, ...added.faults],
  };
}
