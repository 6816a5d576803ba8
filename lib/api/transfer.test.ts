import { randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { CHUNK_BYTES } from '@/lib/fleet/shapes/assets';
import { createApiClient, downloadAsset, uploadAssets } from './client';
import { useSite } from './http/testing/site';

describe('a file larger than a request may be', () => {
  const site = useSite();

  it('goes up and comes down over HTTP, past a failed request', async () => {
    const token = await site.token('admin');
    let requests = 0;
    const client = createApiClient({
      url: 'http://mooring.test',
      async fetch(request) {
        if (++requests === 3) throw new Error('The network is down.');
        const line = `${request.method} ${new URL(request.url).pathname}`;
        return site.open(line, token, (await request.text()) || undefined);
      },
    });
    const bytes = randomBytes(3 * CHUNK_BYTES);
    const local = [{ path: 'large', content: new Blob([bytes]) }];

    await expect(uploadAssets(client, local)).rejects.toThrow('The network is down.');
    const [file] = await uploadAssets(client, local);
    const downloaded = await (await downloadAsset(client, file)).arrayBuffer();
    expect(Buffer.from(downloaded).equals(bytes)).toBe(true);
  });
});
