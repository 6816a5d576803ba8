/** Where to go after signing in. A link cannot send anybody to another site. */
export function destinationOf(next: string | null, origin: string): string {
  try {
    const url = new URL(next ?? '/', origin);
    return url.origin === origin && url.protocol.startsWith('http') ? url.href : '/';
  } catch {
    return '/';
  }
}
