import { type NextRequest, NextResponse } from 'next/server';
import { mountedGateway } from '@/lib/api/http/mount';
import { pagePolicy } from '@/lib/api/http/security-headers';

const PUBLIC_PATHS = ['/sign-in', '/setup', '/favicon.ico', '/icon.svg'];

/** The API checks its callers itself, and this proxy would buffer its request bodies. */
export const config = { matcher: '/((?!api/|_next/static/).*)' };

export async function proxy(request: NextRequest): Promise<NextResponse> {
  const { pathname, search } = request.nextUrl;
  if (!PUBLIC_PATHS.includes(pathname) && !(await mountedGateway().isSignedIn(request.headers))) {
    const signIn = new URL('/sign-in', request.url);
    if (pathname + search !== '/') signIn.searchParams.set('next', pathname + search);
    return NextResponse.redirect(signIn);
  }

  // Next.js finds the nonce in the request's copy of the policy, and puts it on its scripts.
  const policy = pagePolicy(crypto.randomUUID());
  const headers = new Headers(request.headers);
  headers.set('content-security-policy', policy);
  return NextResponse.next({
    request: { headers },
    headers: { 'content-security-policy': policy },
  });
}
