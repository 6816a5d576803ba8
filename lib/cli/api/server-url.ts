const DEFAULT_URL = 'http://127.0.0.1:3000';

export function serverUrl(): string {
  const text = process.env.MOORING_URL?.trim() || DEFAULT_URL;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !['http:', 'https:'].includes(url.protocol) || url.username || url.password) {
    throw new Error(`MOORING_URL must be an address such as ${DEFAULT_URL}, with no password.`);
  }
  return url.origin + url.pathname.replace(/(\/api\/v1)?\/*$/, '');
}
