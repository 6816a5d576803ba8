import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { instance, scratchAgent } from '@/lib/engine/agent/testing/scratch-agent';
import { IS_ROOT, OTHER_UID } from '@/lib/engine/resources/testing/scratch-host';

const file = (name, properties) => instance('File', name, { path: `/${name}`, ...properties });
const line = (name) => instance('FileLine', name, { path: '/lines', line: name });

/** Every path with its mode, owner and content. */
function picture(host) {
  return host.list().map((name) => {
    const stats = fs.lstatSync(host.path(name));
    const target = stats.isSymbolicLink() && fs.readlinkSync(host.path(name));
    return [name, stats.mode, stats.uid, target || (stats.isFile() && host.read(name))];
  });
}

function storedFiles(host) {
  const store = join(host.stateDirectory, 'undo');
  return fs.readdirSync(store, { recursive: true }).map((name) => join(store, name));
}

describe('undo', () => {
  it('puts back files, links and trees in reverse order, and can be undone itself', async () => {
    const host = scratchAgent({ sandbox: true });
    host.write('edited', 'old', 0o600);
    host.write('removed', 'gone', 0o751);
    host.write('lines', 'x\r\n');
    host.write('source/swapped/f', 'new');
    host.write('site/stray/deep/f', 'stray', 0o640);
    fs.symlinkSync('stray', host.path('site/swapped'));
    fs.symlinkSync('old', host.path('link'));
    if (IS_ROOT) fs.chownSync(host.path('removed'), OTHER_UID, OTHER_UID);
    const resources = [
      file('edited', { content: 'new', mode: '0644' }),
      file('removed', { _exist: false }),
      file('made/a', { content: 'a' }),
      file('made/b', { content: 'b' }),
      line('one'),
      line('two'),
      instance('Link', 'link', { path: '/link', target: 'new' }),
      instance('Directory', 'site', { path: '/site', source: '/source', _purge: true }),
    ];
    const backwards = (status) => resources.map(({ name }) => `${name} ${status}`).reverse();
    const before = picture(host);
    const { runId, summary } = await host.run('apply', resources);
    expect(summary).toEqual(backwards('changed').reverse());
    const after = picture(host);

    const preview = await host.undo(runId, { operation: 'preview' });
    expect([preview.summary, picture(host)]).toEqual([backwards('drifted'), after]);
    expect(preview.results.edited.changes).toEqual([
      { property: 'mode', before: '0644', after: '0600' },
      { property: 'content', before: 'new', after: 'old' },
    ]);
    const undone = await host.undo(runId);
    expect([undone.summary, picture(host)]).toEqual([backwards('changed'), before]);
    await host.undo(undone.runId);
    expect(picture(host)).toEqual(after);
  });

  it('overwrites a later change only when asked', async () => {
    const host = scratchAgent({ sandbox: true });
    host.write('a', 'old');
    const { runId } = await host.run('apply', [file('a', { content: 'new' }), file('b')]);
    host.write('a', 'by hand');
    const { summary, results } = await host.undo(runId);
    expect(summary).toEqual(['b changed', 'a changed-since']);
    expect([results.a.error, host.read('a')]).toEqual([
      'Changed again since that run: /a.',
      'by hand',
    ]);
    expect((await host.undo(runId, { overwrite: true })).summary).toEqual([
      'b compliant',
      'a changed',
    ]);
    expect(host.read('a')).toBe('old');
  });

  it('leaves alone what the run did not change', async () => {
    const host = scratchAgent({ sandbox: true });
    host.write('a', 'old');
    const { runId } = await host.run('apply', [file('a', { mode: '0600' }), file('new/b')]);
    host.write('a', 'by hand', 0o600);
    host.write('new/theirs', '');
    const { results } = await host.undo(runId);
    expect([host.read('a'), host.mode('a'), host.list('new')]).toEqual([
      'by hand',
      '644',
      ['theirs'],
    ]);
    expect(results['new/b'].notes).toEqual(['Left in place, as other files are in it: /new.']);
  });

  it('does not follow a link that has taken the place of a folder', async () => {
    const host = scratchAgent({ sandbox: true });
    host.write('home/f', 'old');
    host.write('etc/f', 'new');
    const { runId } = await host.run('apply', [file('home/f', { content: 'new' })]);
    fs.rmSync(host.path('home'), { recursive: true });
    fs.symlinkSync('etc', host.path('home'));
    expect((await host.undo(runId, { overwrite: true })).summary).toEqual(['home/f failed']);
    expect(host.read('etc/f')).toBe('new');
  });

  it('says that a script cannot be undone', async () => {
    const host = scratchAgent();
    const mark = host.path('mark');
    const script = { testScript: `test -e ${mark}`, setScript: `touch ${mark}` };
    const { runId } = await host.run('apply', [instance('Script', 'once', script)]);
    expect((await host.undo(runId, { operation: 'preview' })).summary).toEqual([
      'once irreversible',
    ]);
  });

  it('asks before it takes back a step that was cut short', async () => {
    const host = scratchAgent({ sandbox: true });
    host.write('a', 'old');
    const { runId } = await host.run('apply', [file('a', { content: 'new' })]);
    const paths = storedFiles(host).find((name) => name.endsWith('.paths'));
    fs.truncateSync(paths, fs.statSync(paths).size - 5);
    expect((await host.undo(runId)).summary).toEqual(['a changed-since']);
    await host.undo(runId, { overwrite: true });
    expect(host.read('a')).toBe('old');
  });
});

describe('the undo store', () => {
  it('is private, and neither holds a new secret nor shows an old one', async () => {
    const host = scratchAgent({ sandbox: true });
    host.write('key', 'the old password');
    const secrets = { key: 'the new password' };
    const { runId } = await host.run('apply', [file('key', { content: "[secret('key')]" })], {
      secrets,
    });
    for (const path of storedFiles(host)) {
      expect(fs.statSync(path).mode & 0o077).toBe(0);
      if (fs.statSync(path).isFile())
        expect(fs.readFileSync(path, 'utf8')).not.toContain(secrets.key);
    }
    expect(JSON.stringify(await host.undo(runId))).not.toContain('password');
    expect(host.read('key')).toBe('the old password');
  });

  it.each([{ undoRuns: 2 }, { undoBytes: 60_000 }])(
    'forgets the oldest runs past %j',
    async (limits) => {
      const host = scratchAgent({ sandbox: true });
      const runs = [];
      for (const name of ['a', 'b', 'c']) {
        host.write(name, 'x'.repeat(25_000), 0o600);
        runs.push(await host.run('apply', [file(name, { _exist: false })], { limits }));
        // Dates each run's folder, since two runs could fall within one tick of the clock.
        const [folder] = storedFiles(host).filter(
          (it) => fs.statSync(it).isDirectory() && fs.statSync(it).mtimeMs > 1e6,
        );
        fs.utimesSync(folder, runs.length, runs.length);
      }
      await expect(host.undo(runs[0].runId)).rejects.toThrow('nothing kept for that run');
      expect((await host.undo(runs[1].runId)).summary).toEqual(['b changed']);
    },
  );

  it('still changes a file that is too large to keep, and says so', async () => {
    const host = scratchAgent({ sandbox: true });
    host.write('big', 'x'.repeat(25_000), 0o600);
    const limits = { undoBytes: 10_000 };
    const { runId, results } = await host.run('apply', [file('big', { _exist: false })], {
      limits,
    });
    expect(results.big).toMatchObject({
      status: 'changed',
      notes: [expect.stringContaining('MOORING_LIMIT_UNDO_BYTES')],
    });
    expect((await host.undo(runId)).summary).toEqual(['big irreversible']);
  });
});
