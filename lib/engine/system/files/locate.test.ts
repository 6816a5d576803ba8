import * as fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { provider } from '@/lib/engine/resources/file/provider';
import { IS_ROOT, OTHER_UID, scratchHost } from '@/lib/engine/resources/testing/scratch-host';
import { CAN_PIN_FOLDERS } from './folder';
import { withPlace } from './locate';
import { writeFile } from './write-file';

describe('resolving a path', () => {
  it('follows our own links, and stops at a loop', async () => {
    const host = scratchHost(provider);
    host.write('real/f', 'old');
    fs.symlinkSync('real', host.path('alias'));
    fs.symlinkSync('loop', host.path('loop'));
    await host.apply({ path: host.path('alias/f'), content: 'new' });
    expect(host.read('real/f')).toBe('new');
    await expect(host.drift({ path: host.path('loop/f') })).rejects.toThrow('loop of links');
  });

  it.runIf(CAN_PIN_FOLDERS)('stays in a folder that is swapped for a link', async () => {
    const host = scratchHost(provider);
    host.write('other/f', 'precious');
    const descriptors = fs.readdirSync('/proc/self/fd').length;
    await withPlace(host.path('home/f'), host.context, {}, async (place) => {
      fs.renameSync(host.path('home'), host.path('moved'));
      fs.symlinkSync('other', host.path('home'));
      await writeFile(place, Buffer.from('new'), {}, host.context);
    });
    expect([host.read('other/f'), host.read('moved/f')]).toEqual(['precious', 'new']);
    expect(fs.readdirSync('/proc/self/fd')).toHaveLength(descriptors);
  });
});

describe.runIf(IS_ROOT)("another user's links", () => {
  function hostWithLink(target, linkOwner = OTHER_UID) {
    const host = scratchHost(provider);
    host.write('etc/shadow', 'precious', 0o600);
    host.write('home/own/f', 'old');
    for (const name of ['home', 'home/own']) fs.chownSync(host.path(name), OTHER_UID, OTHER_UID);
    fs.symlinkSync(target, host.path('home/link'));
    fs.lchownSync(host.path('home/link'), linkOwner, linkOwner);
    return host;
  }

  it.each([
    ['../etc', 'home/link/shadow', { content: 'x' }],
    ['../etc', 'home/link/shadow', { _exist: false }],
    ['../etc/shadow', 'home/link', { mode: '0666' }],
    ['../etc/shadow', 'home/link', { content: 'x', follow: true }],
    ['../etc/new', 'home/link', { content: 'x', follow: true }],
    ['../etc/new', 'home/link/f', { content: 'x' }],
    ['own/../../etc', 'home/link/shadow', { content: 'x' }],
  ])('cannot lead to %s (%s, %j)', async (target, name, properties) => {
    // A link of root's counts too: the folder's owner could have renamed it.
    for (const linkOwner of [OTHER_UID, 0]) {
      const host = hostWithLink(target, linkOwner);
      await expect(host.apply({ path: host.path(name), ...properties })).rejects.toThrow(
        'Refusing to follow the link',
      );
      expect([host.read('etc/shadow'), host.mode('etc/shadow')]).toEqual(['precious', '600']);
      expect(host.list('etc')).toEqual(['shadow']);
    }
  });

  it("may lead to that user's own folders", async () => {
    const host = hostWithLink('own');
    await host.apply({ path: host.path('home/link/new/f'), content: 'x', owner: OTHER_UID });
    expect(host.read('home/own/new/f')).toBe('x');
    expect(fs.statSync(host.path('home/own/new')).uid).toBe(OTHER_UID);
  });
});

describe('a sandbox', () => {
  it('keeps every path inside it', async () => {
    const host = scratchHost(provider, { sandbox: true });
    fs.symlinkSync('/', host.path('top'));
    fs.symlinkSync('../..', host.path('up'));
    for (const path of ['/../a', '/top/b', '/up/c']) await host.apply({ path, content: path });
    expect(['a', 'b', 'c'].map(host.read)).toEqual(['/../a', '/top/b', '/up/c']);
  });

  it('runs no validator', async () => {
    const host = scratchHost(provider, { sandbox: true });
    await expect(host.drift({ path: '/f', validate: 'true' })).rejects.toThrow('sandbox');
  });
});
