'use client';

import { CircleX } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { Empty } from '@/components/ui/empty';

export default function ErrorPage({ error }: { error: Error }) {
  return (
    <Empty
      icon={CircleX}
      tone="bad"
      title="This page could not be shown"
      action={<Button onClick={() => window.location.reload()}>Reload</Button>}
    >
      {error.message}
    </Empty>
  );
}
