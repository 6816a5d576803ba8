import { openAsBlob } from 'node:fs';
import { uploadAssets, type ApiClient } from '@/lib/api/client';
import { cannotRead } from '@/lib/cli/input/files';
import type { TreeFile } from '@/lib/cli/input/tree';
import { formatSize } from '@/lib/cli/render/words';
import { StatusArea } from '@/lib/cli/terminal/status-area';

async function open({ file, ...asset }: TreeFile) {
  try {
    return { ...asset, content: await openAsBlob(file) };
  } catch (error) {
    throw cannotRead(file, error);
  }
}

/** Sends what the server lacks of these files, showing progress. */
export async function uploadFiles(client: ApiClient, files: TreeFile[]) {
  if (files.length === 0) return [];
  const area = new StatusArea();
  const showProgress = (sent: number, total: number) =>
    area.show(`Uploading: ${formatSize(sent)} of ${formatSize(total)}`, []);
  try {
    return await uploadAssets(client, await Promise.all(files.map(open)), showProgress);
  } finally {
    area.clear();
  }
}
