import { expect, it } from 'vitest';
import { instance, jobOf, scratchAgent } from '@/lib/engine/agent/testing/scratch-agent';

const file = (name, more) =>
  instance('File', name, { path: `[concat('/conf/', '${name}')]` }, more);
const purge = instance('Directory', 'conf', { path: '/conf', _purge: true });

function hostWithFiles() {
  const host = scratchAgent({ sandbox: true });
  for (const name of ['own', 'grouped', 'elsewhere', 'disabled', 'stray'])
    host.write(`conf/${name}`, '');
  return host;
}

it('spares from a purge what any configuration of the run declares, selected or not', async () => {
  const host = hostWithFiles();
  const group = {
    type: 'Microsoft.DSC/Group',
    name: 'g',
    properties: { resources: [file('grouped')] },
  };
  const first = jobOf([purge, file('own'), file('disabled', { condition: '[false()]' }), group]);
  const configurations = [
    { ...first, only: [{ name: 'conf' }] },
    { ...jobOf([file('elsewhere')], 'other'), only: [] },
  ];
  await host.run('apply', undefined, { configurations });
  expect(host.list('conf')).toEqual(['elsewhere', 'grouped', 'own']);
});

it('purges nothing while another configuration is broken', async () => {
  const host = hostWithFiles();
  const configurations = [jobOf([purge]), jobOf('resources: [', 'other')];
  const { results } = await host.run('apply', undefined, { configurations });
  expect(results.conf.error).toContain('Cannot tell what other instances manage');
  expect(host.list('conf')).toHaveLength(5);
});
