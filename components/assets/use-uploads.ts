import { ORPCError } from '@orpc/client';
import { useState } from 'react';
import { client } from '@/components/api/client';
import { useUnloadWarning } from '@/components/ui/use-unload-warning';
import { uploadAssets } from '@/lib/api/client';
import type { AssetFile } from '@/lib/api/types';
import { mergeByPath, type PickedFile } from './picked-files';

export type Uploads = ReturnType<typeof useUploads>;

/** The paths for which a save was refused, if that was why. */
export function missingAssetsIn(error: unknown): string[] {
  const missing: unknown = error instanceof ORPCError && error.data?.missingAssets;
  return Array.isArray(missing) ? missing.map(String) : [];
}

/** For a form with `AssetFields`, which shows that refusal itself. */
export const unlessMissingAssets = (error: unknown) =>
  missingAssetsIn(error).length > 0 ? null : error;

/** Files that are picked now and sent with a save, on top of those that are `present`. */
export function useUploads(present: AssetFile[] = [], initial: PickedFile[] = []) {
  const [files, setFiles] = useState(initial);
  const [progress, setProgress] = useState<{ sent: number; total: number }>();
  useUnloadWarning(files.length > 0);

  /** Returns the whole set, as a revision or a bundle takes it. */
  async function send(): Promise<AssetFile[]> {
    if (files.length === 0) return present;
    if (mergeByPath(files).length < files.length) throw new Error('Two files have the same path.');
    // A browser cannot tell which files are executable, so a replacement stays as it was.
    const programs = new Set(present.filter((file) => file.executable).map(({ path }) => path));
    const local = files.map((file) => ({ ...file, executable: programs.has(file.path) }));
    try {
      const sent = await uploadAssets(client, local, (bytes, total) =>
        setProgress({ sent: bytes, total }),
      );
      return mergeByPath(present, sent);
    } finally {
      setProgress(undefined);
    }
  }

  const add = (more: PickedFile[]) => setFiles((before) => mergeByPath(before, more));
  return { present, files, setFiles, add, progress, send };
}
