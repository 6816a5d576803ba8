import type { Undo } from '@/lib/engine/resources/builtin';
import { runAccountTool } from '@/lib/engine/system/account-tools';
import { findGroup } from '@/lib/engine/system/accounts';
import { sortedNames } from '@/lib/engine/system/membership';
import type { GroupProperties } from './definition';

type Saved = { _exist?: boolean; gid?: number; members?: string[] };

export const groupUndo: Undo<GroupProperties> = {
  async snapshot({ name }, context): Promise<Saved> {
    const group = await findGroup(name, context);
    if (!group) return { _exist: false };
    return { _exist: true, gid: group.gid, members: sortedNames(group.members) };
  },

  async restore({ identity: { name }, restore, current }, context) {
    const { _exist, gid, members } = restore as Saved;
    const run = (tool: string, ...options: string[]) =>
      runAccountTool(tool, [...options, '--', name], context);

    if (_exist === false) return current._exist ? run('groupdel') : undefined;
    if (gid !== undefined)
      await run(current._exist ? 'groupmod' : 'groupadd', '--gid', String(gid));
    if (members !== undefined) await run('gpasswd', '--members', members.join(','));
  },
};
