import { Copyable } from '@/components/ui/copyable';
import { Code } from '@/components/ui/text';

export function PublicKey({ line }: { line: string }) {
  return (
    <div className="flex flex-col gap-1.5">
      <p className="text-muted">
        The host must have this line in the user’s <Code>~/.ssh/authorized_keys</Code>:
      </p>
      <Copyable label="public key" text={line} />
    </div>
  );
}
