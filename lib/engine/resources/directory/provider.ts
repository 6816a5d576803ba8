import type { Provider, ReadContext } from '@/lib/engine/resources/builtin';
import { type AccessProperties, observeAccess, planAccess } from '@/lib/engine/system/files/access';
import { withExisting, withPlace } from '@/lib/engine/system/files/locate';
import { makeFolder, removeTree, setAccess } from '@/lib/engine/system/files/operations';

export interface DirectoryProperties extends AccessProperties {
  path: string;
  recurse?: boolean;
  _exist?: boolean;
}

function removeFolder({ path, recurse }: DirectoryProperties, context: ReadContext) {
  return withExisting(path, context, {}, async (entry) => {
    if (!entry) return;
    if (entry.kind === 'folder' && !recurse && (await entry.inside((it) => it.names())).length) {
      throw new Error(`${path} is not empty. Set recurse: true to remove it with all it holds.`);
    }
    await removeTree(entry, context);
  });
}

export const provider: Provider<DirectoryProperties> = {
  read(properties, context) {
    const { path, _exist = true } = properties;
    return withExisting(path, context, { follow: _exist }, async (entry) => {
      entry?.expect('folder', 'link');
      const { desired, actual } = await observeAccess(properties, entry?.stats, context);
      return { desired: { ...desired, _exist }, actual: { ...actual, _exist: !!entry } };
    });
  },

  async change({ properties, mend }, context) {
    if (properties._exist === false) return removeFolder(properties, context);
    const fresh = mend.has('_exist') ? await planAccess(properties, 'folder', context) : {};
    const options = { follow: true, parentOwner: fresh.uid };
    await withPlace(properties.path, context, options, async (place) => {
      place.expect('folder');
      if (!place.stats) return makeFolder(place, fresh, context);
      const access = await planAccess(properties, place.stats, context, (key) => mend.has(key));
      await setAccess(place, access, context);
    });
  },
};
