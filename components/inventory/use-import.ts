import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { toast } from 'sonner';
import { client } from '@/components/api/client';
import { INLINE_ERROR } from '@/components/api/query-client';
import { paths } from '@/components/shell/paths';
import { countOf } from '@/components/ui/format';
import { useDebounced } from '@/components/ui/use-debounced';
import type { Inputs } from '@/lib/api/types';
import type { InventoryFile } from './inventory-files';

type Options = Omit<Inputs['inventory']['import'], 'files' | 'dryRun'>;

/** Previews whatever is given, and imports only what has been previewed. */
export function useImport(files: InventoryFile[], options: Options) {
  const router = useRouter();
  const send = (dryRun: boolean) =>
    client.inventory.import({
      ...options,
      dryRun,
      files: files.map(({ path, text }) => ({ name: path, text })),
    });

  const asked = JSON.stringify([files.map(({ id }) => id), options]);
  const settled = useDebounced(asked, 400);
  const preview = useQuery({
    queryKey: ['import', settled],
    queryFn: () => send(true),
    enabled: files.length > 0 && asked === settled,
    placeholderData: keepPreviousData,
    // The key holds the passwords that were typed.
    gcTime: 0,
  });

  const perform = useMutation({
    async mutationFn() {
      const { imported, hosts } = await send(false);
      if (imported) return hosts;
      await preview.refetch();
      throw new Error('Nothing was imported. The fleet has changed since the preview.');
    },
    onSuccess(hosts) {
      toast.success(`Imported ${countOf(hosts.length, 'host')}`);
      router.push(
        hosts.every(({ keyConfirmed }) => keyConfirmed) ? paths.hosts() : paths.hostKeys(),
      );
    },
    gcTime: 0,
    ...INLINE_ERROR,
  });

  const isCurrent = asked === settled && !preview.isPlaceholderData;
  const result = files.length > 0 && isCurrent ? preview.data : undefined;
  const isReady =
    result !== undefined &&
    result.hosts.length + Object.keys(result.tagVariables).length > 0 &&
    result.problems.every(({ severity }) => severity !== 'error');
  return { preview, perform, isReady, hostCount: isReady ? result.hosts.length : 0 };
}
