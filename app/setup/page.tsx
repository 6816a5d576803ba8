import { SetupPage } from '@/components/account/setup-page';

export const metadata = { title: 'Set up your account' };

export default function Route() {
  return <SetupPage />;
}
