'use client';

import { AccountFrame } from '@/components/account/account-frame';
import { ButtonLink } from '@/components/ui/button';
import { paths } from './paths';

export function NotFoundPage() {
  return (
    <AccountFrame title="There is no such page">
      <ButtonLink href={paths.overview()}>Go to the overview</ButtonLink>
    </AccountFrame>
  );
}
