import { X } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { Input } from '@/components/ui/field';
import { formatBytes } from '@/components/ui/format';
import { useShowMore } from '@/components/ui/show-more';
import { Tag } from '@/components/ui/text';
import type { Uploads } from './use-uploads';

/** The files that are about to be sent, each under a path that can still be changed. */
export function UploadList({ uploads }: { uploads: Uploads }) {
  const { present, files, setFiles, progress } = uploads;
  const { shown, more } = useShowMore(files, 8, 100);
  if (files.length === 0) return null;
  return (
    <div className="flex flex-col gap-1.5">
      {progress && (
        <label className="flex items-center gap-3 text-xs whitespace-nowrap text-muted tabular-nums">
          <progress
            value={progress.sent}
            max={progress.total}
            className="min-w-0 flex-1 accent-accent-solid"
          />
          Sent {formatBytes(progress.sent)} of {formatBytes(progress.total)}
        </label>
      )}
      <ul aria-label="Files to upload" className="flex flex-col gap-1.5">
        {shown.map((file, index) => (
          <li key={index} className="flex items-center gap-2">
            <Input
              required
              aria-label={`Path of file ${index + 1}`}
              className="font-mono text-xs"
              value={file.path}
              onChange={({ target }) =>
                setFiles(files.with(index, { ...file, path: target.value }))
              }
            />
            {present.some(({ path }) => path === file.path) && <Tag>replaces</Tag>}
            <span className="min-w-16 shrink-0 text-right text-xs text-muted tabular-nums">
              {formatBytes(file.content.size)}
            </span>
            <Button
              variant="ghost"
              size="small"
              icon={X}
              aria-label={`Leave out ${file.path}`}
              onClick={() => setFiles(files.toSpliced(index, 1))}
            />
          </li>
        ))}
      </ul>
      {more}
    </div>
  );
}
