import './no-eval';
import { createTanstackQueryUtils } from '@orpc/tanstack-query';
import { createApiClient } from '@/lib/api/client';

/** For streams and one-off calls. */
export const client = createApiClient({ url: () => window.location.origin });

/** For `useQuery(api.hosts.list.queryOptions(…))` and `useMutation(api.….mutationOptions())`. */
export const api = createTanstackQueryUtils(client);
