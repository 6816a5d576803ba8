import clsx from 'clsx';
import { useState, type DragEvent, type ReactNode } from 'react';
import { toast } from 'sonner';
import { errorMessage } from '@/components/api/errors';
import { PickButton } from '@/components/assets/drop-zone';
import type { PickedFile } from '@/components/assets/picked-files';
import { formatBytes } from '@/components/ui/format';
import { decodeText } from '@/lib/engine/text/decode';
import type { SourceText } from './use-import';

const LARGEST_FILE = 64 * 1024 * 1024;

type OnFiles = (files: SourceText[]) => void;

async function readFiles(files: PickedFile[], onFiles: OnFiles): Promise<void> {
  const read: SourceText[] = [];
  for (const { path: name, content } of files) {
    try {
      if (content.size > LARGEST_FILE) throw new Error(`It is over ${formatBytes(LARGEST_FILE)}.`);
      read.push({ name, text: decodeText(new Uint8Array(await content.arrayBuffer())) });
    } catch (error) {
      const reason =
        error instanceof DOMException ? 'If it is a folder, drop its files.' : errorMessage(error);
      toast.error(`${name} could not be read. ${reason}`);
    }
  }
  if (read.length > 0) onFiles(read);
}

/** Takes files that are dropped anywhere on its children. */
export function FileDrop({ onFiles, children }: { onFiles: OnFiles; children: ReactNode }) {
  const [isOver, setIsOver] = useState(false);

  function hover(event: DragEvent) {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    setIsOver(true);
  }

  function drop(event: DragEvent) {
    setIsOver(false);
    if (event.dataTransfer.files.length === 0) return;
    event.preventDefault();
    const files = [...event.dataTransfer.files].map((content) => ({ path: content.name, content }));
    void readFiles(files, onFiles);
  }

  return (
    <div
      onDragOver={hover}
      onDragLeave={() => setIsOver(false)}
      onDrop={drop}
      className={clsx(
        'flex flex-col gap-4 rounded-lg',
        isOver && 'outline-2 outline-offset-4 outline-accent outline-dashed',
      )}
    >
      {children}
    </div>
  );
}

export function ChooseFiles(props: { onFiles: OnFiles; primary?: boolean; children: ReactNode }) {
  return (
    <PickButton
      picks="files"
      variant={props.primary ? 'primary' : 'secondary'}
      onFiles={(picked) => void readFiles(picked, props.onFiles)}
    >
      {props.children}
    </PickButton>
  );
}
