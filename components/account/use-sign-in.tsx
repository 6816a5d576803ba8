import { useMutation } from '@tanstack/react-query';
import { INLINE_ERROR } from '@/components/api/query-client';
import { Field, Input } from '@/components/ui/field';
import { useForm } from '@/components/ui/use-form';
import { authRequest } from './auth-request';

export function useSignIn(onSignedIn: () => void, email = '') {
  const form = useForm({ email, password: '' });
  const signIn = useMutation({
    mutationFn: () => authRequest('sign-in', form.values),
    onSuccess: onSignedIn,
    ...INLINE_ERROR,
  });
  const fields = (
    <>
      <Field label="Email">
        <Input type="email" autoComplete="username" autoFocus required {...form.bind('email')} />
      </Field>
      <Field label="Password">
        <Input
          type="password"
          autoComplete="current-password"
          required
          {...form.bind('password')}
        />
      </Field>
    </>
  );
  return { signIn, fields };
}
