import { useMutation } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useEffect, useState } from 'react';
import { toast } from 'sonner';
import { api, client } from '@/components/api/client';
import { INLINE_ERROR } from '@/components/api/query-client';
import { paths } from '@/components/shell/paths';
import { Button } from '@/components/ui/button';
import { Dialog, FormDialog } from '@/components/ui/dialog';
import { Choice } from '@/components/ui/field';
import { ErrorNotice } from '@/components/ui/notice';
import { useForm } from '@/components/ui/use-form';
import type { HostDetail } from '@/lib/api/types';
import { ConnectionSteps, useConnectionSteps } from './connection-steps';
import { HostFields } from './host-fields';
import { endpointText, formOf, NO_HOST_SECRETS, settingsOf } from './host-form';

interface HostDialogProps {
  host: HostDetail;
  onClose: () => void;
}

export function EditHostDialog({ host, onClose }: HostDialogProps) {
  const router = useRouter();
  const form = useForm(formOf(host));
  const secrets = useForm(NO_HOST_SECRETS);
  const save = useMutation({
    mutationFn() {
      const settings = settingsOf(form.values, secrets.values);
      return client.hosts.update({ ...settings, name: host.name, newName: settings.name });
    },
    onSuccess({ name }) {
      if (name === host.name) onClose();
      else router.replace(paths.host(name));
    },
    ...INLINE_ERROR,
  });
  return (
    <FormDialog
      wide
      title={`Edit ${host.name}`}
      submitLabel="Save host"
      action={save}
      onSubmit={save.mutate}
      onClose={onClose}
    >
      <HostFields form={form} secrets={secrets} hasSudoPassword={host.hasSudoPassword} />
    </FormDialog>
  );
}

export function RemoveHostDialog({ host, onClose }: HostDialogProps) {
  const router = useRouter();
  const [uninstall, setUninstall] = useState(false);
  const remove = useMutation(
    api.hosts.remove.mutationOptions({
      onSuccess() {
        toast.success(`Removed ${host.name}`);
        router.replace(paths.hosts());
      },
      ...INLINE_ERROR,
    }),
  );
  return (
    <FormDialog
      title={`Remove ${host.name}?`}
      description="Mooring stops managing it. Its history is kept, and what was applied stays."
      submitLabel="Remove host"
      danger
      action={remove}
      onSubmit={() => remove.mutate({ name: host.name, uninstall })}
      onClose={onClose}
    >
      <Choice
        label="Also delete Mooring’s files from the host"
        hint="The engine, its runtime and its state. The host must be reachable."
        checked={uninstall}
        onChange={setUninstall}
      />
    </FormDialog>
  );
}

export function TestHostDialog({ host, onClose }: HostDialogProps) {
  const { steps, follow } = useConnectionSteps();
  const { mutate, isPending, error } = useMutation({
    mutationFn: () => follow(client.hosts.test({ name: host.name })),
    ...INLINE_ERROR,
  });
  useEffect(() => mutate(), [mutate]);
  return (
    <Dialog
      title={`Test the connection to ${host.name}`}
      description={endpointText(host)}
      onClose={onClose}
      footer={
        <>
          <Button onClick={onClose}>Close</Button>
          <Button busy={isPending} onClick={() => mutate()}>
            Test again
          </Button>
        </>
      }
    >
      <ConnectionSteps steps={steps} />
      <ErrorNotice error={error} />
    </Dialog>
  );
}
