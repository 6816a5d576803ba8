/** Whether a browser sent this request on behalf of another site, or of another port. */
export function isCrossSite(headers: Headers, publicUrl: string | undefined): boolean {
  const site = headers.get('sec-fetch-site');
  if (site && site !== 'same-origin' && site !== 'none') return true;
  // Browsers send no Sec-Fetch-Site over plain HTTP, except to localhost.
  const origin = headers.get('origin');
  if (!origin || origin === publicUrl) return false;
  return !URL.canParse(origin) || new URL(origin).host !== headers.get('host');
}

/** Whether the browser reached us over TLS, which always ends at a proxy in front. */
export function cameOverTls(headers: Headers, publicUrl: string | undefined): boolean {
  const origin = headers.get('origin');
  if (origin) return origin.startsWith('https:');
  if (headers.get('x-forwarded-proto') === 'https') return true;
  return publicUrl === `https://${headers.get('host')}`;
}
