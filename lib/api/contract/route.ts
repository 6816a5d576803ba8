import { oc, type HTTPMethod, type HTTPPath } from '@orpc/contract';

export const route = (method: HTTPMethod, path: HTTPPath, summary: string) =>
  oc.route({ method, path, summary });
