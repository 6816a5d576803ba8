import { Upload } from 'lucide-react';
import { useRef, type ComponentProps } from 'react';
import { toast } from 'sonner';
import { errorMessage } from '@/components/api/errors';
import { decodeText } from '@/lib/engine/text/decode';
import { Button } from './button';
import { formatBytes } from './format';

const LARGEST_FILE = 64 * 1024 * 1024;

interface FileButtonProps extends ComponentProps<typeof Button> {
  onText: (text: string, fileName: string) => void;
}

/** Lets a person pick a text file, in whatever encoding it was saved. */
export function FileButton({ onText, ...button }: FileButtonProps) {
  const picker = useRef<HTMLInputElement>(null);

  async function read(file: File) {
    try {
      if (file.size > LARGEST_FILE) throw new Error(`It is over ${formatBytes(LARGEST_FILE)}.`);
      onText(decodeText(new Uint8Array(await file.arrayBuffer())), file.name);
    } catch (error) {
      toast.error(`${file.name} could not be read. ${errorMessage(error)}`);
    }
  }

  return (
    <>
      <Button icon={Upload} {...button} onClick={() => picker.current?.click()} />
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) void read(file);
          // Otherwise the same file could not be picked twice in a row.
          target.value = '';
        }}
      />
    </>
  );
}
