import { existsSync, readFileSync } from 'node:fs';
import { get as getHttp, type IncomingMessage } from 'node:http';
import { get as getHttps } from 'node:https';
import { rootCertificates } from 'node:tls';
import { limitVariable } from '@/lib/engine/protocol/limits';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { codeOf, messageOf } from '@/lib/engine/text/errors';

const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];

/** Node trusts only its own list, but a company's authority is added to the system's. */
function trustedAuthorities(): string[] {
  const bundles = [
    process.env.NODE_EXTRA_CA_CERTS,
    process.env.SSL_CERT_FILE,
    '/etc/ssl/certs/ca-certificates.crt',
    '/etc/pki/tls/certs/ca-bundle.crt',
    '/etc/ssl/ca-bundle.pem',
  ];
  const texts = bundles.flatMap((path) =>
    path && existsSync(path) ? readFileSync(path, 'utf8') : [],
  );
  return [...rootCertificates, ...texts];
}

function request(url: URL, signal: AbortSignal): Promise<IncomingMessage> {
  const options = { signal, agent: false, headers: { 'user-agent': 'Mooring', accept: '*/*' } };
  return new Promise((resolve, reject) => {
    if (url.protocol === 'http:') getHttp(url, options, resolve).on('error', reject);
    else if (url.protocol !== 'https:') reject(new Error('only http and https are supported'));
    else getHttps(url, { ...options, ca: trustedAuthorities() }, resolve).on('error', reject);
  });
}

async function respond(first: URL, isVerified: boolean, signal: AbortSignal) {
  let url = first;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await request(url, signal);
    const { statusCode = 0, statusMessage = '', headers } = response;
    if (statusCode === 200) return response;
    response.destroy();
    if (!REDIRECTS.includes(statusCode) || !headers.location) {
      throw new Error(`the server answered ${statusCode} ${statusMessage}`.trim());
    }
    const next = new URL(headers.location, url);
    if (url.protocol === 'https:' && next.protocol !== 'https:' && !isVerified) {
      throw new Error('it redirects from https to http, which needs a checksum');
    }
    url = next;
  }
  throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
}

/** The bytes exactly as served. `label` is the URL without its secrets. */
export async function* download(
  url: URL,
  { label, isVerified }: { label: string; isVerified: boolean },
  { signal, limits }: ReadContext,
): AsyncIterable<Uint8Array> {
  try {
    let size = 0;
    for await (const chunk of (await respond(url, isVerified, signal)) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > limits.assetBytes) {
        const variable = limitVariable('assetBytes');
        throw new Error(`it is over ${limits.assetBytes} bytes. Raise the limit with ${variable}`);
      }
      yield chunk;
    }
  } catch (error) {
    const wasCut = codeOf(error) === 'ECONNRESET' && !signal.aborted;
    const cause = messageOf(signal.aborted ? signal.reason : error) || codeOf(error);
    const reason = wasCut ? 'the connection was cut' : cause?.replace(/\.$/, '');
    throw new Error(`Cannot download ${label}: ${reason}.`);
  }
}
