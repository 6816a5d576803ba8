import { expect, it } from 'vitest';
import { testFleet } from '@/lib/fleet/testing';
import { sampleCompliance } from './trend';

it('samples only changes, and starts a period from the sample before it', async () => {
  const { fleet, api, addHost } = await testFleet({ worker: false });
  await addHost('web-1');
  await sampleCompliance(fleet);
  await sampleCompliance(fleet);
  const aged = await fleet.db
    .$executeRaw`UPDATE "ComplianceSample" SET at = at - interval '3 days'`;
  expect(aged).toBe(1);
  await addHost('web-2');
  await sampleCompliance(fleet);

  const points = await api.overview.trend({ hours: 24 });
  expect(points.map(({ hosts }) => hosts.unchecked)).toEqual([1, 2, 2]);
  expect(Math.round((Date.now() - Date.parse(points[0].at)) / 3_600_000)).toBe(24);
});
