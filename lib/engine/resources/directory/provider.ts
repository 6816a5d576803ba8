import type { Observation, Provider, ReadContext } from '@/lib/engine/resources/builtin';
import { captureAccess, observeAccess, planAccess } from '@/lib/engine/system/files/access';
import { withExisting, withPlace } from '@/lib/engine/system/files/locate';
import { parseMode } from '@/lib/engine/system/files/mode';
import { makeFolder, removeTree, setAccess } from '@/lib/engine/system/files/operations';
import { type DirectoryProperties, folderAccess } from './properties';

/** Most instances manage only the folder itself, and need not load the rest. */
async function contentsModule({ source, recurse, _purge }: DirectoryProperties) {
  return source !== undefined || recurse || _purge ? import('./contents') : undefined;
}

function removeFolder({ path, recurse, _purge }: DirectoryProperties, context: ReadContext) {
  return withExisting(path, context, {}, async (entry) => {
    if (!entry) return;
    const isFull = entry.kind === 'folder' && (await entry.inside((it) => it.names())).length > 0;
    if (isFull && !recurse && !_purge) {
      throw new Error(`${path} is not empty. Set recurse: true to remove it with all it holds.`);
    }
    await removeTree(entry, context);
  });
}

export const provider: Provider<DirectoryProperties> = {
  read(properties, context) {
    const { path, fileMode, _exist = true } = properties;
    return withExisting(path, context, { follow: _exist }, async (entry): Promise<Observation> => {
      entry?.expect('folder', 'link');
      if (!_exist) return { desired: { _exist }, actual: { _exist: entry !== undefined } };
      const own = await observeAccess(folderAccess(properties), entry?.stats, context);
      const module = await contentsModule(properties);
      if (fileMode !== undefined && !properties.recurse && properties.source === undefined) {
        throw new Error('fileMode needs a source, or recurse: true.');
      }
      const contents = await module?.observeContents(entry, properties, context);
      const shown: Observation['desired'] =
        fileMode === undefined ? {} : { fileMode: parseMode(fileMode).text };
      return {
        desired: { ...own.desired, ...shown, ...contents?.desired, _exist },
        actual: { ...own.actual, ...shown, ...contents?.actual, _exist: entry !== undefined },
      };
    });
  },

  async change(request, context) {
    const { properties, mend } = request;
    if (properties._exist === false) return removeFolder(properties, context);
    const declared = folderAccess(properties);
    const module = await contentsModule(properties);
    const plan = await module?.planContents(properties, context);
    const fresh = mend.has('_exist') ? await planAccess(declared, 'folder', context) : {};
    const options = { follow: true, parentOwner: fresh.uid };
    await withPlace(properties.path, context, options, async (place) => {
      place.expect('folder');
      if (place.stats) {
        const access = await planAccess(declared, place.stats, context, (key) => mend.has(key));
        await setAccess(place, access, context);
      } else await makeFolder(place, fresh, context);
      if (plan) await module?.mendContents(place.again(), plan, request, context);
    });
  },

  undo: 'files',

  capture: ({ path }, context) =>
    withExisting(path, context, { follow: true }, async (folder) => {
      if (!folder?.stats) throw new Error(`${path} does not exist.`);
      folder.expect('folder');
      return { path, ...(await captureAccess(folder.stats, context)) };
    }),
};
