import { afterAll, beforeAll, describe, it } from 'vitest';
import { startHost, type HostOptions, type LabHost } from './host';
import { labUnavailableReason } from './requirements.mjs';

/** `describe` for tests on lab hosts. Without the lab they are skipped, which under CI fails. */
export function describeLab(name: string, body: () => void): void {
  const reason = labUnavailableReason();
  if (!reason) {
    describe(name, body);
  } else if (process.env.CI) {
    it(name, () => {
      throw new Error(`Lab tests may not be skipped under CI, but ${reason}.`);
    });
  } else {
    describe.skip(`${name} (skipped: ${reason})`, body);
  }
}

/** One host for the enclosing suite. The object is filled in before the first test. */
export function useHost(options?: HostOptions): LabHost {
  const host: Partial<LabHost> = {};
  beforeAll(async () => {
    Object.assign(host, await startHost(options));
  });
  afterAll(() => host.stop?.());
  return host as LabHost;
}
