import clsx from 'clsx';
import { FileUp, FolderUp } from 'lucide-react';
import { useRef, useState, type ComponentProps, type DragEvent, type ReactNode } from 'react';
import { toast } from 'sonner';
import { errorMessage } from '@/components/api/errors';
import { Button } from '@/components/ui/button';
import { droppedFiles } from './dropped-files';
import { isClutter, type PickedFile } from './picked-files';

type OnFiles = (files: PickedFile[]) => void;

interface PickButtonProps extends ComponentProps<typeof Button> {
  picks: 'file' | 'files' | 'folder';
  onFiles: OnFiles;
}

function deliver(files: PickedFile[], onFiles: OnFiles) {
  const kept = files.filter(({ path }) => !isClutter(path));
  if (kept.length > 0) onFiles(kept.sort((left, right) => left.path.localeCompare(right.path)));
  else toast.error('There are no files in that.');
}

export function PickButton({ picks, onFiles, ...button }: PickButtonProps) {
  const picker = useRef<HTMLInputElement>(null);
  const icon = picks === 'folder' ? FolderUp : FileUp;
  return (
    <>
      <Button icon={icon} {...button} onClick={() => picker.current?.click()} />
      <input
        ref={picker}
        type="file"
        hidden
        multiple={picks !== 'file'}
        {...(picks === 'folder' && { webkitdirectory: '' })}
        onChange={({ target }) => {
          const files = [...(target.files ?? [])].map((content) => ({
            path: content.webkitRelativePath || content.name,
            content,
          }));
          deliver(files, onFiles);
          // Otherwise the same files could not be picked twice in a row.
          target.value = '';
        }}
      />
    </>
  );
}

interface DropZoneProps {
  title: string;
  children?: ReactNode;
  compact?: boolean;
  onFiles: OnFiles;
}

/** Takes files and whole folders, dropped or picked. */
export function DropZone({ title, children, compact, onFiles }: DropZoneProps) {
  const [isOver, setIsOver] = useState(false);

  async function drop(event: DragEvent) {
    event.preventDefault();
    setIsOver(false);
    try {
      deliver(await droppedFiles(event.dataTransfer), onFiles);
    } catch (error) {
      toast.error(`That could not be read. ${errorMessage(error)}`);
    }
  }

  const size = compact ? 'small' : 'regular';
  return (
    <div
      role="group"
      aria-label={title}
      onDragOver={(event) => {
        event.preventDefault();
        setIsOver(true);
      }}
      onDragLeave={() => setIsOver(false)}
      onDrop={drop}
      className={clsx(
        'flex flex-col items-center rounded-lg border border-dashed px-4 text-center',
        compact ? 'py-3' : 'py-10',
        isOver ? 'border-accent bg-accent-soft' : 'border-muted/50 bg-surface',
      )}
    >
      <p className={clsx('font-medium', !compact && 'text-base')}>{title}</p>
      {children && (
        <p className={clsx('max-w-md text-pretty text-muted', compact ? 'text-xs' : 'mt-1')}>
          {children}
        </p>
      )}
      <div className={clsx('flex flex-wrap justify-center gap-2', compact ? 'mt-2' : 'mt-4')}>
        <PickButton picks="files" size={size} onFiles={onFiles}>
          Choose files
        </PickButton>
        <PickButton picks="folder" size={size} onFiles={onFiles}>
          Choose folder
        </PickButton>
      </div>
    </div>
  );
}
