import { os } from '@orpc/server';
import { afterEach, expect, test, vi } from 'vitest';
import { FleetError } from '@/lib/fleet/errors';
import { log } from '@/lib/fleet/log';
import { guardEventStream } from './event-stream';
import { serveProcedures } from './procedures';

function stream(events: () => AsyncGenerator<string>) {
  const router = { events: os.route({ method: 'GET', path: '/events' }).handler(events) };
  const handle = serveProcedures(router, { prefix: '/api', maxBodyBytes: 1024 });
  return handle(new Request('http://localhost/api/events'), {});
}

afterEach(() => void vi.useRealTimers());

test('an error in the middle of a stream is shown or hidden like any other', async () => {
  const logged = vi.spyOn(log, 'error').mockImplementation(() => {});
  async function failWith(error: Error) {
    const response = await stream(async function* () {
      yield 'first';
      throw error;
    });
    return response.text();
  }
  expect(await failWith(new FleetError('not-found', 'No such host.'))).toMatch(
    /first.*NOT_FOUND.*No such host/s,
  );
  expect(await failWith(new Error('inner detail'))).not.toContain('inner detail');
  expect(logged).toHaveBeenCalledOnce();
});

test('a stream ends, and its source with it, once its caller is no longer allowed', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  let sent = 0;
  let closed = false;
  const response = await stream(async function* () {
    try {
      for (;;) {
        vi.setSystemTime(Date.now() + 11_000);
        yield `event ${++sent}`;
      }
    } finally {
      closed = true;
    }
  });
  expect(await guardEventStream(response, async () => sent < 20).text()).toContain('event 1');
  await expect.poll(() => closed).toBe(true);
});
