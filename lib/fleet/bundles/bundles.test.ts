import { describe, expect, it } from 'vitest';
import { uploadAssets } from '@/lib/api/client';
import { documentOf, file, testFleet } from '@/lib/fleet/testing';
import { GREETER, greeterFiles, greeting } from './testing/greeter';

async function setUp() {
  const test = await testFleet({ worker: false });
  const save = async (version: string, local = greeterFiles(version), name = 'tools') =>
    test.api.bundles.save({ name, version, files: await uploadAssets(test.api, local) });
  return { ...test, save };
}

describe('a bundle', () => {
  it('goes, in the newest version that will do, to the configurations that use its types', async () => {
    const { api, addHost, fleet, push, save } = await setUp();
    await addHost('web');
    await push('latest', documentOf([greeting('v1')]));
    await push('pinned', documentOf([greeting('v1', { requireVersion: '^1' })]));
    await push('unrelated', documentOf([file('motd')]));
    const inputs = async () =>
      (await fleet.db.binding.findMany({ orderBy: { configurationId: 'asc' } })).map(
        (each) => each.inputs,
      );

    await save('1.9.0');
    await save('1.10.0');
    const before = await inputs();
    await save('2.0.0');
    expect((await inputs()).map((each, at) => each === before[at])).toEqual([false, true, true]);
    expect(await api.bundles.list()).toMatchObject([
      { version: '2.0.0', usedBy: ['latest'], files: 2, resources: [{ type: GREETER }] },
      { version: '1.10.0', usedBy: ['pinned'] },
      { version: '1.9.0', usedBy: [] },
    ]);

    await api.bundles.remove({ name: 'tools', version: '2.0.0' });
    expect(await inputs()).toEqual(before);
    await api.bundles.remove({ name: 'tools', version: '1.10.0' });
    await expect(api.bundles.remove({ name: 'tools', version: '1.9.0' })).rejects.toThrow(
      'needed by latest, pinned',
    );
  });

  it('never changes, and is refused with the cause when it is not sound', async () => {
    const { save } = await setUp();
    const [manifest, program] = greeterFiles('1.0.0');
    expect(await save('1.0.0')).toEqual(await save('1.0.0'));
    await expect(save('1.0.0', greeterFiles('1.0.1'))).rejects.toThrow('new version');
    await expect(save('one')).rejects.toThrow('not a semantic version');
    await expect(save('2.0.0', [program])).rejects.toThrow('no resource manifest');
    await expect(
      save('2.0.0', [{ ...manifest, content: new Blob(['\n{"type": 1}']) }]),
    ).rejects.toThrow(/greeter\.dsc\.resource\.json:\d/);
    await expect(save('2.0.0', greeterFiles('2.0.0', 'Mooring/File'))).rejects.toThrow('built in');
    await expect(save('1.0.0', undefined, 'other')).rejects.toThrow('belongs to the bundle tools');
  });

  it('has its types listed, and offered in the editor without their patterns', async () => {
    const { api, save } = await setUp();
    await save('1.0.0');
    expect((await api.documents.resourceTypes()).filter(({ builtin }) => !builtin)).toMatchObject([
      { type: GREETER, version: '1.0.0', bundle: 'tools', schema: { type: 'object' } },
    ]);
    const schema = JSON.stringify(await api.documents.schema());
    expect(schema).toContain('What it says.');
    expect(schema).not.toContain('"^v"');
  });
});
