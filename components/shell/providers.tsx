'use client';

import { QueryClientProvider } from '@tanstack/react-query';
import { NuqsAdapter } from 'nuqs/adapters/next/app';
import { useState, type ReactNode } from 'react';
import { Toaster } from 'sonner';
import { createQueryClient } from '@/components/api/query-client';

const TOAST = {
  unstyled: true,
  classNames: {
    toast:
      'flex w-full items-center gap-2.5 rounded-lg border bg-raised p-3 font-sans text-sm shadow-float',
    content: 'min-w-0 flex-1',
    description: 'text-muted',
    actionButton: 'link shrink-0 font-medium',
  },
};

export function Providers({ children }: { children: ReactNode }) {
  const [queryClient] = useState(createQueryClient);
  return (
    <QueryClientProvider client={queryClient}>
      <NuqsAdapter>{children}</NuqsAdapter>
      <Toaster position="bottom-right" toastOptions={TOAST} />
    </QueryClientProvider>
  );
}
