import { randomBytes } from 'node:crypto';
import { ORPCError, ValidationError } from '@orpc/server';
import { FleetError, type FleetErrorCode } from '@/lib/fleet/errors';
import { log } from '@/lib/fleet/log';
import { describeIssues } from '@/lib/fleet/shapes/issues';

const HTTP_CODES: Record<FleetErrorCode, string> = {
  invalid: 'BAD_REQUEST',
  forbidden: 'FORBIDDEN',
  'not-found': 'NOT_FOUND',
  conflict: 'CONFLICT',
  unreachable: 'BAD_GATEWAY',
};

/** What the caller may see of an error. An unexpected one is logged, and only pointed to. */
export function toApiError(error: unknown, where: string): ORPCError<string, unknown> {
  if (error instanceof FleetError) {
    return new ORPCError(HTTP_CODES[error.code], { message: error.message, data: error.data });
  }
  if (error instanceof ORPCError && error.code !== 'INTERNAL_SERVER_ERROR') {
    if (!(error.cause instanceof ValidationError)) return error;
    return new ORPCError(error.code, {
      message: describeIssues(error.cause.issues),
      data: error.data,
    });
  }
  const reference = randomBytes(4).toString('hex');
  const invalidOutput =
    error instanceof Error && error.cause instanceof ValidationError
      ? describeIssues(error.cause.issues)
      : undefined;
  log.error({ err: error, reference, where, invalidOutput }, 'A request failed');
  return new ORPCError('INTERNAL_SERVER_ERROR', {
    message: `Something went wrong on the server. Its log has the cause, under ${reference}.`,
  });
}

export function errorResponse(error: ORPCError<string, unknown>): Response {
  const headers = error.status === 401 ? { 'www-authenticate': 'Bearer' } : undefined;
  return Response.json(error.toJSON(), { status: error.status, headers });
}
