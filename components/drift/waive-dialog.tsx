import { useMutation } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { toast } from 'sonner';
import { client } from '@/components/api/client';
import { INLINE_ERROR } from '@/components/api/query-client';
import { paths } from '@/components/shell/paths';
import { FormDialog } from '@/components/ui/dialog';
import { Field, Input, Textarea } from '@/components/ui/field';
import { Segments } from '@/components/ui/filters';
import { countOf, formatMoment } from '@/components/ui/format';
import { useNow } from '@/components/ui/time';
import { useForm } from '@/components/ui/use-form';
import type { Picked } from './picks';

const HOUR_MS = 60 * 60 * 1000;
const HOURS = { '4 hours': 4, '1 day': 24, '1 week': 7 * 24, '30 days': 30 * 24, 'Until…': null };
type Length = keyof typeof HOURS;
const LENGTHS = (Object.keys(HOURS) as Length[]).map((value) => ({ value, label: value }));

export function WaiveDialog({ picked, onClose }: { picked: Picked; onClose: () => void }) {
  const router = useRouter();
  const form = useForm({ reason: '', length: '1 week' as Length, until: '' });
  const { reason, length, until } = form.values;
  const hours = HOURS[length];
  const now = useNow();
  const end = hours === null ? Date.parse(until) : now + hours * HOUR_MS;

  const waive = useMutation({
    mutationFn: () =>
      client.drift.waive({ ...picked.pick, reason, expiresAt: new Date(end).toISOString() }),
    onSuccess({ count }) {
      const action = {
        label: 'View waived',
        onClick: () => router.push(paths.drift({ kind: 'waived' })),
      };
      toast.success(`Waived ${countOf(count, 'difference')}`, { action });
      onClose();
    },
    ...INLINE_ERROR,
  });

  return (
    <FormDialog
      title={`Waive ${picked.subject}`}
      description="It is counted apart, and left alone by fixes and auto-correct, until the waiver ends."
      submitLabel="Waive"
      action={waive}
      onSubmit={waive.mutate}
      onClose={onClose}
    >
      <Field label="Reason" hint="Kept in the history, with your name.">
        <Textarea required rows={3} spellCheck {...form.bind('reason')} />
      </Field>
      <div className="flex flex-col gap-1.5">
        <span className="font-medium">For how long</span>
        <Segments
          label="For how long"
          options={LENGTHS}
          value={length}
          onChange={(next) => form.set({ length: next })}
        />
        {hours !== null && (
          <span className="text-xs text-muted">It counts again from {formatMoment(end)}.</span>
        )}
      </div>
      {hours === null && (
        <Field label="Ends">
          <Input required type="datetime-local" {...form.bind('until')} />
        </Field>
      )}
    </FormDialog>
  );
}
