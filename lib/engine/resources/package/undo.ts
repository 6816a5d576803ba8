import type { Snapshot, Undo } from '@/lib/engine/resources/builtin';
import type { PackageProperties } from './definition';
import { detectManager } from './detect';
import { unshared } from './manager';

/** No package has a space in its name. */
const HOLD = 'hold on ';

function versionsIn(snapshot: Snapshot, name: string): string[] {
  const versions = snapshot[name];
  return Array.isArray(versions) ? versions.map(String) : [];
}

/** The snapshot is of every package, so that undo covers what an install pulled in or pushed out. */
export const packageUndo: Undo<PackageProperties> = {
  async snapshot(_identity, context) {
    const manager = await detectManager(context);
    const snapshot: Snapshot = {};
    for (const { name, version, condition } of await manager.list(context)) {
      if (condition === 'leftovers') continue;
      snapshot[name] = [...new Set([...versionsIn(snapshot, name), version])].sort();
    }
    for (const name of await manager.heldNames(context)) snapshot[HOLD + name] = true;
    return snapshot;
  },

  async restore({ restore, current }, context) {
    const manager = await detectManager(context);
    const keys = Object.keys(restore);
    const names = keys.filter((key) => !key.startsWith(HOLD));
    const touched = new Set(keys.map((key) => key.replace(HOLD, '')));
    const heldAfter = { ...current, ...restore };

    for (const name of touched) {
      if (current[HOLD + name]) await manager.setHeld(name, false, context);
    }
    try {
      const missing = names.flatMap((name) =>
        versionsIn(restore, name)
          .filter((version) => !versionsIn(current, name).includes(version))
          .map((version) => ({ name, version })),
      );
      // Older versions go in first, since the newer ones may need what is about to be removed.
      if (missing.length > 0) await manager.install(missing, [], context);

      const extra = (await manager.list(unshared(context))).filter(
        ({ name, version, condition }) =>
          condition !== 'leftovers' &&
          names.includes(name) &&
          !versionsIn(restore, name).includes(version),
      );
      if (extra.length > 0) await manager.removeOnly(extra, context);
    } finally {
      for (const name of touched) {
        if (heldAfter[HOLD + name]) await manager.setHeld(name, true, context);
      }
    }
  },

  caveat({ properties: { _exist = true, _purge }, mend }) {
    if (_exist && !mend.has('version')) return undefined;
    const version = 'The earlier version comes back only if a repository offers it.';
    return !_exist && _purge ? `${version} Purged configuration files and data do not.` : version;
  },
};
