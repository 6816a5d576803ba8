import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Staging } from './staging';

const DAY_MS = 24 * 3_600_000;

const file = (path: string, text: string, executable = false) => ({
  path,
  executable,
  size: text.length,
  sha256: createHash('sha256').update(text).digest('hex'),
  data: Buffer.from(text).toString('base64'),
});

function setUp() {
  const state = fs.mkdtempSync(join(tmpdir(), 'mooring-staging-'));
  onTestFinished(() => fs.rmSync(state, { recursive: true }));
  const staging = new Staging(state);
  const stage = (...files) => {
    for (const sha256 of staging.stage(files).missing) {
      const wanted = files.find((each) => each.sha256 === sha256);
      staging.content.receive({ ...wanted, offset: 0, last: true });
    }
    return staging.stage(files).directory!;
  };
  return { staging, stage, stored: () => fs.readdirSync(staging.content.folder) };
}

describe('staging', () => {
  it('gives the same content both modes', () => {
    const folder = setUp().stage(file('bin/run', 'x', true), file('doc/run', 'x'));
    const modes = ['bin/run', 'doc/run'].map(
      (path) => fs.statSync(join(folder, path)).mode & 0o777,
    );
    expect(modes).toEqual([0o755, 0o644]);
  });

  it('keeps nothing of content that is wrong or has a gap', () => {
    const { staging, stored } = setUp();
    const piece = { ...file('a', 'right'), data: 'AAAA', offset: 0, last: true };
    expect(() => staging.content.receive(piece)).toThrow('checksum');
    staging.content.receive({ ...piece, last: false });
    expect(() => staging.content.receive({ ...piece, offset: 9 })).toThrow('missing');
    expect(stored()).toEqual([]);
  });

  it.each(['../a', '/a', 'a/../../b', 'a\\..\\..\\b', 'a//b', ''])(
    'refuses the path "%s"',
    (path) => {
      expect(() => setUp().stage(file(path, 'x'))).toThrow('must be relative');
    },
  );

  it('refuses paths that clash', () => {
    const { stage } = setUp();
    expect(() => stage(file('a', 'x'), file('a', 'y'))).toThrow('Two assets');
    expect(() => stage(file('a/b/c', 'x'), file('a', 'y'))).toThrow('also used as a folder');
  });

  it('mends a folder whose files were deleted or cut short', () => {
    const { stage } = setUp();
    const files = [file('a', 'one'), file('b', 'two')];
    const folder = stage(...files);
    fs.rmSync(join(folder, 'a'));
    fs.truncateSync(join(folder, 'b'));
    expect(stage(...files)).toBe(folder);
    expect(['a', 'b'].map((name) => fs.readFileSync(join(folder, name), 'utf8'))).toEqual([
      'one',
      'two',
    ]);
  });

  it('prunes what has gone unused for a week, and nothing else', () => {
    const { stage, stored } = setUp();
    onTestFinished(() => void vi.useRealTimers());
    const [shared, dropped] = [file('a', 'shared'), file('b', 'dropped')];
    const old = stage(shared, dropped);
    const current = stage(shared);

    vi.setSystemTime(Date.now() + 6 * DAY_MS);
    stage(shared);
    expect(fs.existsSync(old)).toBe(true);

    vi.setSystemTime(Date.now() + 2 * DAY_MS);
    expect(stage(shared)).toBe(current);
    expect(fs.existsSync(old)).toBe(false);
    expect(stored()).toEqual([shared.sha256]);
  });
});
