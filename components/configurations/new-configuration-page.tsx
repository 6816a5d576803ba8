'use client';

import { useMutation } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useQueryState } from 'nuqs';
import { AdminOnly } from '@/components/account/roles';
import { api } from '@/components/api/client';
import { INLINE_ERROR } from '@/components/api/query-client';
import { DocumentEditor } from '@/components/editor/document-editor';
import { paths } from '@/components/shell/paths';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Field, Input } from '@/components/ui/field';
import { Form } from '@/components/ui/form';
import { ErrorNotice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { formOver } from '@/components/ui/use-form';
import { useDraft } from '@/components/ui/use-stored';
import { useUnloadWarning } from '@/components/ui/use-unload-warning';
import { nameSelector } from '@/lib/api/types';
import { TargetField } from './target-field';

const STARTER = `$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
resources:
  - name: motd
    type: Mooring/File
    properties:
      path: /etc/motd
      content: |
        This host is managed by Mooring.
      mode: "0644"
`;

interface Draft {
  name: string;
  target: string;
  document: string;
}

function NewConfiguration() {
  const router = useRouter();
  const [host] = useQueryState('host');
  const [draft, setDraft] = useDraft<Draft>('new-configuration');
  const blank = { name: '', target: host ? nameSelector(host) : '', document: STARTER };
  const form = formOver(draft ?? blank, setDraft);
  const { name, target, document } = form.values;
  useUnloadWarning(document !== STARTER);

  const create = useMutation(
    api.configurations.save.mutationOptions({
      onSuccess(saved) {
        router.push(paths.configuration(saved.name));
        setDraft(null);
      },
      ...INLINE_ERROR,
    }),
  );
  const assign = target.trim() ? { target } : undefined;

  return (
    <div className="grid items-start gap-4 lg:grid-cols-[minmax(0,1fr)_20rem]">
      <DocumentEditor value={document} onChange={(text) => form.set({ document: text })} />
      <Card padded>
        <Form onSubmit={() => create.mutate({ name, document, baseRevision: 0, assign })}>
          <Field label="Name">
            <Input required placeholder="web-server" {...form.bind('name')} />
          </Field>
          <TargetField
            label="Assign to"
            value={target}
            onChange={(next) => form.set({ target: next })}
          />
          <ErrorNotice error={create.error} />
          <Button type="submit" variant="primary" busy={create.isPending || create.isSuccess}>
            Create configuration
          </Button>
          <p className="text-xs text-muted">
            It starts out monitoring: hosts are checked against it, and none changes until you say
            so.
          </p>
        </Form>
      </Card>
    </div>
  );
}

export function NewConfigurationPage() {
  return (
    <Page
      title="New configuration"
      parent={{ label: 'Configurations', href: paths.configurations() }}
    >
      <AdminOnly action="write a configuration">
        <NewConfiguration />
      </AdminOnly>
    </Page>
  );
}
