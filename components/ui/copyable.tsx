import { Copy } from 'lucide-react';
import { useRef } from 'react';
import { toast } from 'sonner';
import { Button } from './button';

/** Text to take elsewhere: a key, a token, a command. `label` completes "Copy …". */
export function Copyable({ label, text }: { label: string; text: string }) {
  const code = useRef<HTMLElement>(null);

  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      toast.success('Copied');
    } catch {
      // Pages served over plain HTTP have no clipboard.
      if (code.current) window.getSelection()?.selectAllChildren(code.current);
      toast('Selected. Press Ctrl+C or ⌘C to copy.');
    }
  }

  return (
    <div className="flex items-start gap-2 rounded-md border bg-sunken p-1 pl-3">
      <code ref={code} className="min-w-0 flex-1 py-1 text-xs whitespace-pre-wrap">
        {text}
      </code>
      <Button
        variant="ghost"
        size="small"
        icon={Copy}
        aria-label={`Copy ${label}`}
        onClick={copy}
      />
    </div>
  );
}
