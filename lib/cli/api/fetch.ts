import { ORPCError } from '@orpc/client';
import { serverUrl } from './server-url';

const API_CONTENT = /^(application\/json|text\/event-stream)\b/;

/** Node forgets a request's abort signal once the request is collected, so a stream never closes. */
const streamRequests = new Set<Request>();

function explainStranger(response: Response): Error {
  const { status, headers } = response;
  const location = headers.get('location');
  if (location) {
    return new Error(
      `${serverUrl()} redirects to ${location}. Set MOORING_URL to the right place.`,
    );
  }
  if (status >= 500) {
    const message = `Mooring at ${serverUrl()} is starting or down (HTTP ${status}). Try again soon.`;
    return new ORPCError('SERVICE_UNAVAILABLE', { message });
  }
  if (status === 413) return new Error('A proxy in front of Mooring refuses a request this large.');
  return new Error(
    `What answers at ${serverUrl()} is not Mooring (HTTP ${status}). Check MOORING_URL.`,
  );
}

/** Tells a page from a proxy or another program from an answer of the API. */
export async function fetchFromMooring(request: Request, init: RequestInit): Promise<Response> {
  const response = await fetch(request, { ...init, redirect: 'manual' });
  const isDownload = response.ok && response.headers.has('content-disposition');
  const type = response.headers.get('content-type') ?? '';
  if (type.startsWith('text/event-stream')) streamRequests.add(request);
  if (isDownload || API_CONTENT.test(type)) return response;
  await response.body?.cancel();
  throw explainStranger(response);
}
