import { sessionEnded } from '@/components/api/session-ended';
import { FormDialog } from '@/components/ui/dialog';
import { useStore } from '@/components/ui/store';
import { reloadAt } from './auth-request';
import { useMe } from './roles';
import { useSignIn } from './use-sign-in';

function SignInAgain() {
  const email = useMe().data?.email ?? '';
  const { signIn, fields } = useSignIn(() => sessionEnded.set(false), email);
  return (
    <FormDialog
      title="Your session has ended"
      description="Sign in to carry on where you were. Nothing that you typed is lost."
      submitLabel="Sign in"
      action={signIn}
      onSubmit={signIn.mutate}
      onClose={() => reloadAt('/sign-in')}
    >
      {fields}
    </FormDialog>
  );
}

/** Asks over the page, where leaving for the sign-in page would lose a half-filled form. */
export function SessionDialog() {
  return useStore(sessionEnded) ? <SignInAgain /> : null;
}
