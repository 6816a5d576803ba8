import { implement, ORPCError, ValidationError } from '@orpc/server';
import { contract } from '@/lib/api/contract';
import type { Actor } from '@/lib/fleet/access';
import { FleetError, type FleetErrorCode } from '@/lib/fleet/errors';
import type { Fleet } from '@/lib/fleet/fleet';

export interface ApiContext {
  fleet: Fleet;
  actor: Actor;
}

const CODES: Record<FleetErrorCode, string> = {
  invalid: 'BAD_REQUEST',
  forbidden: 'FORBIDDEN',
  'not-found': 'NOT_FOUND',
  conflict: 'CONFLICT',
  unreachable: 'UNPROCESSABLE_CONTENT',
};

function describeIssues({ issues }: ValidationError): string {
  const described = issues.slice(0, 5).map(({ path = [], message }) => {
    const field = path.map((part) => String(typeof part === 'object' ? part.key : part)).join('.');
    return field ? `${field}: ${message}` : message;
  });
  return described.join('; ');
}

/** Gives refusals a status and a message that names the cause. Other errors stay hidden. */
function toApiError(error: unknown): unknown {
  if (error instanceof FleetError) {
    return new ORPCError(CODES[error.code], { message: error.message, data: error.data });
  }
  const isBadInput = error instanceof ORPCError && error.code === 'BAD_REQUEST';
  if (isBadInput && error.cause instanceof ValidationError) {
    return new ORPCError('BAD_REQUEST', { message: describeIssues(error.cause), data: error.data });
  }
  return error;
}

export const api = implement(contract)
  .$context<ApiContext>()
  .use(async ({ next }) => {
    try {
      return await next();
    } catch (error) {
      throw toApiError(error);
    }
  });

type Service<Input, Output> = (fleet: Fleet, actor: Actor, input: Input) => Output;
type Call<Input> = { context: ApiContext; input: Input };

/** A handler for a function of `lib/fleet`, which authorises the call itself. */
export function call<Input, Output>(service: Service<Input, Output>) {
  return ({ context, input }: Call<Input>) => service(context.fleet, context.actor, input);
}

/** Likewise, for one that returns nothing. */
export function perform<Input>(service: Service<Input, Promise<void>>) {
  return async (request: Call<Input>) => {
    await call(service)(request);
    return { ok: true } as const;
  };
}

/** Likewise, for one that streams, and so can fail after the handler has returned. */
export function stream<Input, Item>(
  service: Service<Input, AsyncIterable<Item> | Promise<AsyncIterable<Item>>>,
) {
  async function* translated(items: AsyncIterable<Item>) {
    try {
      yield* items;
    } catch (error) {
      throw toApiError(error);
    }
  }
  return async (request: Call<Input>) => translated(await call(service)(request));
}
