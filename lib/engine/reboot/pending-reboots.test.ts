import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { instance, scratchAgent } from '@/lib/engine/agent/testing/scratch-agent';
import { rememberReboot } from './pending-reboots';

it("reports a resource's reason with every check, until the host has booted again", async () => {
  const host = scratchAgent({ sandbox: true });
  const reasons = async () =>
    (await host.run('check', [instance('File', 'f', { path: '/f' })])).ending.rebootReasons;
  expect(await reasons()).toBeUndefined();
  rememberReboot('A new driver.', host.stateDirectory);
  rememberReboot('A new driver.', host.stateDirectory);
  expect(await reasons()).toEqual(['A new driver.']);

  const file = join(host.stateDirectory, 'reboot.json');
  const earlier = { ...JSON.parse(readFileSync(file, 'utf8')), bootId: 'earlier', bootedAt: 0 };
  writeFileSync(file, JSON.stringify(earlier));
  expect(await reasons()).toBeUndefined();
});
