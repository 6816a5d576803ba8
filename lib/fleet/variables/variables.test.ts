import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { documentOf, file, testFleet } from '@/lib/fleet/testing';
import { mergeLayers, traceLayers } from './layers';

const site = documentOf([file('site', { content: "[string(parameters('site'))]" })], {
  site: { type: 'object', defaultValue: { a: 0, b: 0, c: 0, d: 0, e: 0, f: 0 } },
});

describe('host data', () => {
  it('merges default, environments, tag, assignment and host, and names each source', async () => {
    const { api, addHost, push, run } = await testFleet();
    const from = (first, value) => ({
      site: Object.fromEntries([...'abcdef'.slice(first)].map((key) => [key, value])),
    });
    await api.environments.set({ name: 'base', variables: from(1, 1) });
    await api.environments.set({ name: 'prod', parent: 'base', variables: from(2, 2) });
    await api.tagVariables.set({ name: 'WEB', variables: from(3, 3) });
    const host = await addHost('web-1', {
      environment: 'prod',
      tags: ['web'],
      variables: from(5, 5),
    });
    await push('site', site, { target: 'tag:web', parameters: from(4, 4) });

    await run('apply');
    expect(JSON.parse(await host.read('/etc/site'))).toEqual({
      a: 0,
      b: 1,
      c: 2,
      d: 3,
      e: 4,
      f: 5,
    });
    const [{ parameters, document }] = (await api.hosts.values(host)).configurations;
    expect(
      parameters.map(({ path, source }) => `${path.join('.')} ${source.kind} ${source.name}`),
    ).toEqual([
      'site.a default ',
      'site.b environment base',
      'site.c environment prod',
      'site.d tag WEB',
      'site.e assignment tag:web',
      'site.f host web-1',
    ]);
    expect(document.resources[0].properties.content).toBe(await host.read('/etc/site'));

    await api.environments.set({ name: 'base', variables: from(1, 9) });
    expect(await host.status()).toBe('pending');
  });

  it('gives documents the facts and identity of each host', async () => {
    const { addHost, push, run } = await testFleet();
    const host = await addHost('web-1');
    const content = "[concat(parameters('host').name, ' ', parameters('facts').platform)]";
    const declared = { facts: { type: 'object' }, host: { type: 'object' } };
    await push('base', documentOf([file('id', { content })], declared));
    await run('apply');
    expect(await host.read('/etc/id')).toBe(`web-1 ${process.platform}`);
  });

  it('refuses a circle of environments, and assignments that disagree', async () => {
    const { api, addHost, push } = await testFleet({ worker: false });
    await api.environments.set({ name: 'a' });
    await api.environments.set({ name: 'b', parent: 'a' });
    await expect(api.environments.set({ name: 'a', parent: 'b' })).rejects.toThrow('a → b → a');
    await expect(api.environments.remove({ name: 'a' })).rejects.toThrow('still has children: b');

    await addHost('web-1', { tags: ['web'] });
    await push('site', site, { target: '*', parameters: { site: { a: 1 } } });
    await push('site', site, { target: 'tag:web', parameters: { site: { a: 1, b: 2 } } });
    await expect(
      push('site', site, { target: 'web-1', parameters: { site: { b: 3 } } }),
    ).rejects.toThrow(
      'On web-1, site: Conflict: the assignments to "tag:web" and "web-1" want different values for site.b.',
    );
  });

  it('traces exactly the values that it merges', () => {
    const key = fc.constantFrom('a', 'b', '__proto__');
    const { object } = fc.letrec((tie) => ({
      object: fc.dictionary(key, fc.oneof({ maxDepth: 3 }, fc.nat(3), tie('object'))),
    }));
    fc.assert(
      fc.property(fc.array(object, { maxLength: 4 }), (objects) => {
        const layers = objects.map((values) => ({ source: { kind: 'tag', name: 't' }, values }));
        const merged = mergeLayers(layers);
        for (const { path, value } of traceLayers(layers)) {
          const found = path.reduce((within, part) => within[part], merged);
          expect(JSON.stringify(found)).toBe(JSON.stringify(value));
        }
      }),
      { seed: 5 },
    );
  });
});
