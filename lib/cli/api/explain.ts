import { ORPCError } from '@orpc/client';
import type { Problem } from '@/lib/cli/render/problems';
import { isJsonObject } from '@/lib/engine/json/values';
import { codeOf, messageOf } from '@/lib/engine/text/errors';
import { serverUrl } from './server-url';

const NETWORK_REASONS: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ENOTFOUND: 'the name does not resolve',
  EAI_AGAIN: 'the name does not resolve',
  ECONNRESET: 'the connection was cut',
  UND_ERR_SOCKET: 'the connection was cut',
  UND_ERR_CONNECT_TIMEOUT: 'it does not answer',
  UND_ERR_HEADERS_TIMEOUT: 'it does not answer',
  ERR_SSL_WRONG_VERSION_NUMBER: 'it does not speak HTTPS',
};

const isNetworkError = (error: unknown): error is TypeError =>
  error instanceof TypeError && ['fetch failed', 'terminated'].includes(error.message);

/** Whether a server that is restarting would fail this way. */
export function isPassing(error: unknown): boolean {
  return isNetworkError(error) || (error instanceof ORPCError && error.status >= 500);
}

function listIn(error: unknown, key: string): unknown[] {
  const list = error instanceof ORPCError && isJsonObject(error.data) ? error.data[key] : undefined;
  return Array.isArray(list) ? list : [];
}

/** What the server found wrong in a file that was sent to it. */
export function problemsOf(error: unknown): Problem[] {
  return listIn(error, 'problems').filter(
    (problem): problem is Problem => isJsonObject(problem) && typeof problem.message === 'string',
  );
}

function explainNetworkError({ cause }: TypeError): string {
  const code = codeOf(cause) ?? '';
  const reason = NETWORK_REASONS[code] ?? messageOf(cause);
  const fix = /CERT|SIGNATURE/.test(code)
    ? 'To trust a private authority, name its certificate in NODE_EXTRA_CA_CERTS.'
    : 'Start it with `mooring serve`, or set MOORING_URL.';
  return `Cannot reach Mooring at ${serverUrl()}: ${reason}. ${fix}`;
}

/** The cause and the fix, where the error's own message gives neither. */
export function explainApiError(error: unknown): string | undefined {
  if (isNetworkError(error)) return explainNetworkError(error);
  if (!(error instanceof ORPCError) || error.status !== 401) return undefined;
  return (
    `${serverUrl()} does not accept the token in MOORING_TOKEN: it is wrong, expired or revoked. ` +
    'On the server, `mooring token create` prints a new one.'
  );
}
