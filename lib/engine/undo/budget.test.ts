import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { readLimits } from '@/lib/engine/protocol/limits';
import { Budget } from './budget';
import { runFolder } from './store';

it('counts what another engine has added to a run since it was measured', () => {
  const state = fs.mkdtempSync(join(tmpdir(), 'mooring-test-'));
  onTestFinished(() => fs.rmSync(state, { recursive: true }));
  const limits = { ...readLimits({}), undoBytes: 100 };
  const earlier = runFolder(state, 'earlier');
  const reserve = () => new Budget(state, runFolder(state, 'own'), limits).reserve(40);
  fs.mkdirSync(earlier, { recursive: true });
  fs.writeFileSync(join(earlier, '000001.json'), 'x'.repeat(40));
  fs.utimesSync(earlier, 1, 1);

  expect([reserve(), fs.existsSync(earlier)]).toEqual([true, true]);
  fs.writeFileSync(join(earlier, '000002.json'), 'x'.repeat(40));
  expect([reserve(), fs.existsSync(earlier)]).toEqual([true, false]);
});
