import { mountedGateway } from '@/lib/api/http/mount';

const handle = (request: Request) => mountedGateway().handle(request);

export {
  handle as DELETE,
  handle as GET,
  handle as OPTIONS,
  handle as PATCH,
  handle as POST,
  handle as PUT,
};
