import type { Observation, Provider, ReadContext } from '@/lib/engine/resources/builtin';
import { assertLocal, runAccountTool } from '@/lib/engine/system/account-tools';
import { findGroup, findUser, type Group, userName } from '@/lib/engine/system/accounts';
import { managedNames, membershipChanges, sortedNames } from '@/lib/engine/system/membership';
import type { GroupProperties } from './definition';
import { groupUndo } from './undo';

/** What the members should be beside what they are, or undefined where they are not managed. */
async function compareMembers(
  { members, excludedMembers, _purge }: GroupProperties,
  group: Group | undefined,
  context: ReadContext,
) {
  if (!members && !excludedMembers) return undefined;
  const namesOf = (users: (string | number)[] = []) =>
    Promise.all(users.map((user) => userName(user, context)));
  const wanted = sortedNames(await namesOf(members));
  const unwanted = await namesOf(excludedMembers);
  const both = wanted.find((name) => unwanted.includes(name));
  if (both) throw new Error(`"${both}" is in both members and excludedMembers.`);
  const exclusive = Boolean(_purge && members);
  return { wanted, managed: managedNames(group?.members ?? [], { wanted, unwanted, exclusive }) };
}

async function read(properties: GroupProperties, context: ReadContext): Promise<Observation> {
  const { name, gid, _exist = true } = properties;
  const group = await findGroup(name, context);
  const members = await compareMembers(properties, group, context);
  return {
    desired: {
      _exist,
      ...(gid !== undefined && { gid }),
      ...(members && { members: members.wanted }),
    },
    actual: group
      ? { _exist: true, gid: group.gid, members: members?.managed ?? sortedNames(group.members) }
      : { _exist: false },
  };
}

async function planMembers(
  properties: GroupProperties,
  group: Group | undefined,
  context: ReadContext,
) {
  const members = await compareMembers(properties, group, context);
  const changes = membershipChanges(members?.wanted ?? [], members?.managed ?? []);
  for (const user of changes.add) {
    if (await findUser(user, context)) continue;
    throw new Error(`There is no user "${user}" to add. Declare it, and name it in dependsOn.`);
  }
  return changes;
}

export const provider: Provider<GroupProperties> = {
  read,
  undo: groupUndo,

  async capture({ name }, context) {
    const group = await findGroup(name, context);
    if (!group) throw new Error(`There is no group "${name}" on this host.`);
    const members = sortedNames(group.members);
    return { name, gid: group.gid, ...(members.length > 0 && { members }) };
  },

  async change({ properties, mend }, context) {
    const { name, gid, system, _exist = true } = properties;
    const group = await findGroup(name, context);
    if (group) assertLocal(group);
    if (!_exist) return runAccountTool('groupdel', ['--', name], context);

    // Planned first, so that an unknown member leaves nothing half done.
    const members =
      !group || mend.has('members') ? await planMembers(properties, group, context) : undefined;
    const gidOption = gid === undefined ? [] : ['--gid', String(gid)];
    if (!group) {
      const options = [...gidOption, ...(system ? ['--system'] : [])];
      await runAccountTool('groupadd', [...options, '--', name], context);
    } else if (mend.has('gid')) {
      await runAccountTool('groupmod', [...gidOption, '--', name], context);
    }
    for (const user of members?.add ?? []) {
      await runAccountTool('gpasswd', ['--add', user, '--', name], context);
    }
    for (const user of members?.remove ?? []) {
      await runAccountTool('gpasswd', ['--delete', user, '--', name], context);
    }
  },
};
