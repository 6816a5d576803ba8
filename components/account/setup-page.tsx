'use client';

import { useMutation, useQuery } from '@tanstack/react-query';
import { useQueryState } from 'nuqs';
import { INLINE_ERROR } from '@/components/api/query-client';
import { paths } from '@/components/shell/paths';
import { Button, ButtonLink } from '@/components/ui/button';
import { Field, Input } from '@/components/ui/field';
import { Form } from '@/components/ui/form';
import { Skeleton } from '@/components/ui/loaded';
import { ErrorNotice } from '@/components/ui/notice';
import { useForm } from '@/components/ui/use-form';
import { AccountFrame } from './account-frame';
import { authRequest, PASSWORD_RULES, reloadAt } from './auth-request';

interface Invitation {
  purpose: 'setup' | 'password';
  email: string | null;
  name: string | null;
}

function SetupForm({ token, invitation }: { token: string; invitation: Invitation }) {
  const form = useForm({
    name: invitation.name ?? '',
    email: invitation.email ?? '',
    password: '',
  });
  const submit = useMutation({
    mutationFn: () => authRequest('setup', { token, ...form.values }),
    onSuccess: () => reloadAt(paths.overview()),
    ...INLINE_ERROR,
  });
  const isFirst = invitation.purpose === 'setup';
  return (
    <AccountFrame title={isFirst ? 'Create the first admin' : 'Choose a password'}>
      <Form onSubmit={submit.mutate}>
        <Field label="Name">
          <Input autoComplete="name" autoFocus required {...form.bind('name')} />
        </Field>
        <Field label="Email">
          <Input
            type="email"
            autoComplete="username"
            required
            readOnly={!isFirst}
            {...form.bind('email')}
          />
        </Field>
        <Field label="Password" hint={`At least ${PASSWORD_RULES.minLength} characters.`}>
          <Input {...PASSWORD_RULES} autoComplete="new-password" {...form.bind('password')} />
        </Field>
        <ErrorNotice error={submit.error} />
        <Button type="submit" variant="primary" busy={submit.isPending || submit.isSuccess}>
          {isFirst ? 'Create account' : 'Save and sign in'}
        </Button>
      </Form>
    </AccountFrame>
  );
}

export function SetupPage() {
  const [token] = useQueryState('token', { defaultValue: '' });
  const invitation = useQuery({
    queryKey: ['auth', 'setup', token],
    queryFn: () => authRequest<Invitation>(`setup?${new URLSearchParams({ token })}`),
    retry: false,
    staleTime: 'static',
  });
  if (invitation.data) return <SetupForm token={token} invitation={invitation.data} />;
  return (
    <AccountFrame title="Set up your account">
      {invitation.isPending ? <Skeleton /> : <ErrorNotice error={invitation.error} />}
      {invitation.isError && <ButtonLink href="/sign-in">Go to sign-in</ButtonLink>}
    </AccountFrame>
  );
}
