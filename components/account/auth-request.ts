/** Signing in happens outside the typed API, which takes a session. With a body it is a POST. */
export async function authRequest<Reply>(path: string, body?: object): Promise<Reply> {
  const post = { method: 'POST', headers: { 'content-type': 'application/json' } };
  const response = await fetch(
    `/api/auth/${path}`,
    body && { ...post, body: JSON.stringify(body) },
  );
  const reply: { message?: string } | null = await response.json().catch(() => null);
  if (!response.ok) throw new Error(reply?.message ?? `Mooring answered ${response.status}.`);
  return reply as Reply;
}

export const PASSWORD_RULES = { type: 'password', minLength: 10, maxLength: 128, required: true };

/** Loads a page afresh, so that nothing cached for one person is shown to the next. */
export const reloadAt = (url: string) => window.location.assign(url);
