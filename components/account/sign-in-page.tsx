'use client';

import { useQuery } from '@tanstack/react-query';
import { useQueryState } from 'nuqs';
import { Button } from '@/components/ui/button';
import { Form } from '@/components/ui/form';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNotice } from '@/components/ui/notice';
import { Code } from '@/components/ui/text';
import { AccountFrame } from './account-frame';
import { authRequest, reloadAt } from './auth-request';
import { destinationOf } from './destination';
import { useSignIn } from './use-sign-in';

function SignInForm() {
  const [next] = useQueryState('next');
  const { signIn, fields } = useSignIn(() => reloadAt(destinationOf(next, window.location.origin)));
  return (
    <Form onSubmit={signIn.mutate}>
      {fields}
      <ErrorNotice error={signIn.error} />
      <Button type="submit" variant="primary" busy={signIn.isPending || signIn.isSuccess}>
        Sign in
      </Button>
      <p className="text-xs text-muted">
        Lost your password? Ask an admin for a link, or run <Code>mooring admin recover EMAIL</Code>{' '}
        on the server.
      </p>
    </Form>
  );
}

export function SignInPage() {
  const state = useQuery({
    queryKey: ['auth', 'state'],
    queryFn: () => authRequest<{ needsSetup: boolean }>('state'),
  });
  return (
    <AccountFrame title={state.data?.needsSetup ? 'Nobody has an account yet' : 'Sign in'}>
      <Loaded query={state}>
        {({ needsSetup }) =>
          needsSetup ? (
            <p className="text-muted">
              Open the one-time link that Mooring printed when it started. For a new link, run{' '}
              <Code>mooring admin recover EMAIL</Code> on the server.
            </p>
          ) : (
            <SignInForm />
          )
        }
      </Loaded>
    </AccountFrame>
  );
}
