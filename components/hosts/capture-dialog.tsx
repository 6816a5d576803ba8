import { useMutation } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { api } from '@/components/api/client';
import { INLINE_ERROR } from '@/components/api/query-client';
import { useNewConfigurationDraft } from '@/components/configurations/use-new-draft';
import { paths } from '@/components/shell/paths';
import { Button } from '@/components/ui/button';
import { Copyable } from '@/components/ui/copyable';
import { Dialog, FormDialog } from '@/components/ui/dialog';
import { Field, Textarea } from '@/components/ui/field';
import { Notice } from '@/components/ui/notice';
import { useForm } from '@/components/ui/use-form';
import { nameSelector, type HostDetail, type Outputs } from '@/lib/api/types';

const KINDS = [
  { label: 'Files', type: 'Mooring/File', key: 'path', example: '/etc/nginx/nginx.conf' },
  { label: 'Folders', type: 'Mooring/Directory', key: 'path', example: '/srv/www' },
  { label: 'Packages', type: 'Mooring/Package', key: 'name', example: 'nginx' },
  { label: 'Services', type: 'Mooring/Service', key: 'name', example: 'nginx' },
  { label: 'Users', type: 'Mooring/User', key: 'name', example: 'deploy' },
  { label: 'Groups', type: 'Mooring/Group', key: 'name', example: 'www-data' },
] as const;

const NOTHING = { Files: '', Folders: '', Packages: '', Services: '', Users: '', Groups: '' };

const linesOf = (text: string) =>
  [...new Set(text.split('\n').map((line) => line.trim()))].filter(Boolean);

interface CapturedProps extends Readonly<Outputs['hosts']['capture']> {
  host: string;
  onBack: () => void;
  onClose: () => void;
}

function Captured({ host, document, problems, onBack, onClose }: CapturedProps) {
  const router = useRouter();
  const [, setDraft] = useNewConfigurationDraft('capture');

  function edit() {
    setDraft({ name: '', target: nameSelector(host), document });
    router.push(paths.newConfiguration({ draft: 'capture' }));
  }

  const footer = (
    <>
      <Button onClick={onBack}>Back</Button>
      <Button variant="primary" onClick={edit}>
        Make it a configuration
      </Button>
    </>
  );
  return (
    <Dialog
      wide
      title={`Captured from ${host}`}
      description="Nothing is saved yet."
      footer={footer}
      onClose={onClose}
    >
      {problems.length > 0 && (
        <Notice tone="warning" title="Not everything could be captured">
          {problems.join('\n')}
        </Notice>
      )}
      <Copyable label="document" text={document} />
    </Dialog>
  );
}

export function CaptureDialog({ host, onClose }: { host: HostDetail; onClose: () => void }) {
  const form = useForm(NOTHING);
  const capture = useMutation(api.hosts.capture.mutationOptions(INLINE_ERROR));
  const things = KINDS.flatMap(({ label, type, key }) =>
    linesOf(form.values[label]).map((line) => ({ type, properties: { [key]: line } })),
  );
  if (capture.data)
    return <Captured host={host.name} {...capture.data} onBack={capture.reset} onClose={onClose} />;
  return (
    <FormDialog
      wide
      title={`Capture from ${host.name}`}
      description="Name what to read, one to a line. Mooring writes a document that declares it as it is now."
      submitLabel="Capture"
      disabled={things.length === 0}
      action={capture}
      onSubmit={() => capture.mutate({ name: host.name, things })}
      onClose={onClose}
    >
      <div className="grid gap-4 sm:grid-cols-2">
        {KINDS.map(({ label, example }) => (
          <Field key={label} label={label}>
            <Textarea
              rows={3}
              placeholder={example}
              className="font-mono text-xs"
              {...form.bind(label)}
            />
          </Field>
        ))}
      </div>
    </FormDialog>
  );
}
