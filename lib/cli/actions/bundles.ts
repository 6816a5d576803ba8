import { statSync } from 'node:fs';
import type { BundleView } from '@/lib/api/types';
import { connect } from '@/lib/cli/api/connect';
import { uploadFiles } from '@/lib/cli/api/upload';
import type { OutputOptions } from '@/lib/cli/commands/options';
import { filesAt } from '@/lib/cli/input/tree';
import { formatAge, formatSize, someNames } from '@/lib/cli/render/words';
import { printResult } from '@/lib/cli/terminal/output';
import { safeText } from '@/lib/cli/terminal/safe-text';
import { table } from '@/lib/cli/terminal/table';

const typesOf = ({ resources }: BundleView) => someNames(resources.map(({ type }) => type));

export async function pushBundle(
  folder: string,
  options: OutputOptions & { name: string; version: string },
): Promise<void> {
  const { name, version } = options;
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error(`${folder} is not a folder. Name the one that holds the resource manifests.`);
  }
  const client = connect();
  const files = await uploadFiles(client, filesAt(folder));
  const bundle = await client.bundles.save({ name, version, files });
  printResult(options, bundle, () => [
    `Saved ${safeText(`${bundle.name} ${bundle.version}`)}, with ${typesOf(bundle)}.`,
  ]);
}

function renderBundles(bundles: BundleView[]): string[] {
  if (bundles.length === 0) return ['There are no bundles. `mooring bundle push` saves one.'];
  return table(bundles, {
    name: ({ name }) => safeText(name),
    version: ({ version }) => safeText(version),
    size: ({ size }) => formatSize(size),
    saved: ({ createdAt }) => formatAge(createdAt),
    resources: typesOf,
    'used by': ({ usedBy }) => someNames(usedBy),
  });
}

export async function listBundles(options: OutputOptions): Promise<void> {
  printResult(options, await connect().bundles.list(), renderBundles);
}

export async function removeBundle(name: string, options: OutputOptions & { version: string }) {
  const { version } = options;
  const result = await connect().bundles.remove({ name, version });
  printResult(options, result, () => [`Removed ${safeText(`${name} ${version}`)}.`]);
}
