import type { Provider } from '@/lib/engine/resources/builtin';
import { withCheckedNames } from '@/lib/engine/resources/checked-names';
import { argumentList } from '@/lib/engine/system/split-words';
import { changePackages } from './change';
import type { PackageProperties } from './definition';
import { detectManager } from './detect';
import { isHeld } from './manager';
import { observePackage } from './observe';
import { packageUndo } from './undo';

const unchecked: Provider<PackageProperties> = {
  read: observePackage,
  change: (request, context) => changePackages([request], context),
  changeAll: changePackages,
  undo: packageUndo,

  batchKey({ properties: { _exist = true, _purge = false, arguments: options } }) {
    return JSON.stringify([_exist, _purge, argumentList(options)]);
  },

  async capture({ name }, context) {
    const manager = await detectManager(context);
    const found = (await manager.find(name, context)).findLast(
      ({ condition }) => condition === 'installed',
    );
    if (!found) throw new Error(`The package "${name}" is not installed.`);
    const held = await isHeld(manager, name, context);
    return { name, version: found.version, ...(held && { held }) };
  },
};

/** To apt, a trailing hyphen means "remove". */
const NAME = /^[A-Za-z0-9_]([A-Za-z0-9_.+:-]*[A-Za-z0-9_+])?$/;

export const provider = withCheckedNames('package', NAME, unchecked);
