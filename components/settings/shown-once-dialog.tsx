import { Button } from '@/components/ui/button';
import { Copyable } from '@/components/ui/copyable';
import { Dialog } from '@/components/ui/dialog';

interface ShownOnceProps {
  title: string;
  description: string;
  label: string;
  text: string;
  onClose: () => void;
}

/** For a token or a link that cannot be shown again. A stray click does not close it. */
export function ShownOnceDialog({ label, text, ...dialog }: ShownOnceProps) {
  const footer = (
    <Button type="submit" variant="primary">
      Done
    </Button>
  );
  return (
    <Dialog {...dialog} footer={footer} onSubmit={dialog.onClose}>
      <Copyable label={label} text={text} />
    </Dialog>
  );
}
