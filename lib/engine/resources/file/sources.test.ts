import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratchHost } from '@/lib/engine/resources/testing/scratch-host';
import { sha256 } from '@/lib/engine/system/files/content';
import { provider } from './provider';

const BINARY = Buffer.from([0, 1, 254, 255]);

describe('local sources', () => {
  it('copies an asset byte for byte', async () => {
    const host = scratchHost(provider);
    host.context.assetDirectory = host.path('assets');
    host.write('assets/bin/tool', BINARY, 0o700);
    expect(await host.apply({ path: host.path('f'), source: './bin/tool' })).toEqual({});
    expect([readFileSync(host.path('f')), host.mode('f')]).toEqual([BINARY, '755']);
    const inline = { path: host.path('f'), contentBase64: BINARY.toString('base64') };
    expect(await host.drift(inline)).toEqual({});
    await expect(host.drift({ path: host.path('f'), source: 'x' })).rejects.toThrow('no asset "x"');
  });

  it('keeps a copy of a private host file private', async () => {
    const host = scratchHost(provider);
    const file = { path: host.path('f'), source: host.path('key') };
    expect(await host.drift(file)).toHaveProperty('_exist');
    await expect(host.apply(file)).rejects.toThrow('does not exist');
    host.write('key', 'x', 0o600);
    await host.apply(file);
    expect(host.mode('f')).toBe('600');
  });

  it('reads nothing outside a sandbox', async () => {
    const host = scratchHost(provider, { sandbox: true });
    await expect(host.apply({ path: '/f', source: '/etc/passwd' })).rejects.toThrow('not exist');
    await expect(host.drift({ path: '/f', source: 'http://127.0.0.1:1/' })).rejects.toThrow(
      'sandbox',
    );
  });
});

describe('templates', () => {
  it('renders content, and leaves it alone without variables', async () => {
    const host = scratchHost(provider);
    const content = '{% for it in hosts -%}\n  {{ it }}:{{ port | default: 80 }};\n{% endfor %}';
    await host.apply({ path: host.path('a'), content, variables: { hosts: ['<a>', '{{ b }}'] } });
    await host.apply({ path: host.path('b'), content });
    expect([host.read('a'), host.read('b')]).toEqual(['  <a>:80;\n  {{ b }}:80;\n', content]);
  });

  it("keeps a source's encoding", async () => {
    const host = scratchHost(provider);
    const source = host.write('t', Buffer.from('\uFEFFé={{ a }}\r\n', 'utf16le'));
    await host.apply({ path: host.path('f'), source, variables: { a: 1 } });
    expect(readFileSync(host.path('f'), 'utf16le')).toBe('\uFEFFé=1\r\n');
  });

  it.each([
    ['\n{{ prot }}', 'undefined variable: prot, line:2'],
    ['{{ port | nope }}', 'undefined filter: nope'],
    ['{{ port.constructor }}', 'undefined variable'],
    ['{% include "/etc/passwd" %}', 'cannot read files'],
    ['{% for i in (1..999999999) %}x{% endfor %}', 'limit'],
  ])('refuses %j', async (content, message) => {
    const host = scratchHost(provider);
    const file = { path: host.path('f'), content, variables: { port: 1 } };
    await expect(host.drift(file)).rejects.toThrow(message);
  });
});

describe('URLs', () => {
  async function serve() {
    const requests = [];
    const server = createServer((request, response) => {
      requests.push(request.url);
      if (request.url === '/file') response.end('new');
      else if (request.url === '/moved') response.writeHead(302, { location: '/file' }).end();
      else if (request.url !== '/cut') response.writeHead(404).end('a page about it');
      else response.writeHead(200, { 'content-length': 9 }).write('n', () => response.destroy());
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    return { base: `http://127.0.0.1:${server.address().port}`, requests };
  }

  it('downloads only to mend, given a checksum', async () => {
    const [host, { base, requests }] = [scratchHost(provider), await serve()];
    const checksum = `SHA256:${sha256('new').toUpperCase()}`;
    expect(
      await host.apply({ path: host.write('f', 'old'), source: `${base}/moved`, checksum }),
    ).toEqual({});
    expect([host.read('f'), requests]).toEqual(['new', ['/moved', '/file']]);
  });

  it('compares with the download, given none', async () => {
    const [host, { base }] = [scratchHost(provider), await serve()];
    expect(await host.drift({ path: host.write('f', 'old'), source: `${base}/file` })).toEqual({
      content: { expected: 'new', actual: 'old' },
    });
  });

  it.each([
    ['/gone?token=secret', '/gone: the server answered 404 Not Found.'],
    ['/cut', 'the connection was cut'],
    ['/file', `has the checksum sha256:${sha256('new')}`],
  ])('keeps the old file after %s', async (url, message) => {
    const [host, { base }] = [scratchHost(provider), await serve()];
    const file = { path: host.write('f', 'old'), source: base + url, checksum: sha256('other') };
    await expect(host.apply(file)).rejects.toThrow(message);
    expect([host.read('f'), host.list()]).toEqual(['old', ['f']]);
  });
});
