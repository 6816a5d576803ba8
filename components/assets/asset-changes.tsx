import { useShowMore } from '@/components/ui/show-more';
import type { AssetFile } from '@/lib/api/types';

const TONES = { Added: 'good', Changed: 'info', Removed: 'bad' };

type Change = { path: string; change: keyof typeof TONES };

export function assetChanges(before: AssetFile[], after: AssetFile[]): Change[] {
  const left = new Map(before.map((file) => [file.path, file]));
  const changes: Change[] = [];
  for (const { path, sha256, executable } of after) {
    const old = left.get(path);
    left.delete(path);
    if (old?.sha256 === sha256 && old.executable === executable) continue;
    changes.push({ path, change: old ? 'Changed' : 'Added' });
  }
  for (const path of left.keys()) changes.push({ path, change: 'Removed' });
  return changes;
}

/** How the assets of two revisions differ. Shows nothing when they do not. */
export function AssetChanges({ before, after }: { before: AssetFile[]; after: AssetFile[] }) {
  const { shown, more } = useShowMore(assetChanges(before, after), 10, 100);
  if (shown.length === 0) return null;
  return (
    <div className="overflow-clip rounded-md border text-xs">
      <p className="border-b bg-sunken px-3 py-1.5 font-medium">Assets</p>
      <ul aria-label="Changed assets" className="divide-y">
        {shown.map(({ path, change }) => (
          <li key={path} className="flex gap-3 px-3 py-1.5">
            <span data-tone={TONES[change]} className="w-14 shrink-0 font-medium text-tone">
              {change}
            </span>
            <span className="font-mono">{path}</span>
          </li>
        ))}
      </ul>
      {more}
    </div>
  );
}
