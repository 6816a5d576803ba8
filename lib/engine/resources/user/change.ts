import type { ReadContext } from '@/lib/engine/resources/builtin';
import { runAccountTool } from '@/lib/engine/system/account-tools';
import { findGroup, type User } from '@/lib/engine/system/accounts';
import { sortedNames } from '@/lib/engine/system/membership';
import type { UserProperties } from './definition';
import { declaredGroups, groupsOf } from './observe';
import { declaredPassword, formatPassword, readShadow } from './shadow';

type Wants = (property: keyof UserProperties) => boolean;

async function existingGroup(group: string | number, context: ReadContext): Promise<string> {
  const found = await findGroup(group, context);
  if (found) return found.name;
  throw new Error(`There is no group "${group}". Declare it, and name it in dependsOn.`);
}

async function groupsOption(properties: UserProperties, context: ReadContext): Promise<string> {
  const wanted = await declaredGroups(properties, context);
  for (const group of wanted) await existingGroup(group, context);
  const kept = properties._purge ? [] : await groupsOf(properties.name, context);
  return sortedNames([...wanted, ...kept]).join(',');
}

/** The options that `useradd` and `usermod` share. */
async function accountOptions(
  properties: UserProperties,
  wants: Wants,
  gecos: string,
  context: ReadContext,
): Promise<string[]> {
  const { uid, group, groups, home, shell, fullName, expires } = properties;
  const options: string[] = [];
  if (uid !== undefined && wants('uid')) options.push('-u', String(uid));
  if (group !== undefined && wants('group'))
    options.push('-g', await existingGroup(group, context));
  if (groups && wants('groups')) options.push('-G', await groupsOption(properties, context));
  if (home !== undefined && wants('home')) options.push('-d', home);
  if (shell !== undefined && wants('shell')) options.push('-s', shell);
  if (fullName !== undefined && wants('fullName')) {
    const otherFields = fullName.includes(',') ? '' : gecos.replace(/^[^,]*/, '');
    options.push('-c', fullName + otherFields);
  }
  if (expires !== undefined && wants('expires'))
    options.push('-e', expires === 'never' ? '' : expires);
  return options;
}

/** Through stdin, because anybody can read a command's arguments. */
export function writePassword(name: string, field: string, context: ReadContext): Promise<void> {
  return runAccountTool('chpasswd', ['--encrypted'], context, `${name}:${field}\n`);
}

export async function createUser(properties: UserProperties, context: ReadContext): Promise<void> {
  const { name, group, system = false, createHome = !system, passwordHash, locked } = properties;
  const options = await accountOptions(properties, () => true, '', context);
  // useradd would try to make this group, and fail.
  if (group === undefined && (await findGroup(name, context))) options.push('-g', name);
  if (system) options.push('--system');
  await runAccountTool('useradd', [...options, createHome ? '-m' : '-M', '--', name], context);

  if (passwordHash === undefined && locked === undefined) return;
  const password = declaredPassword(passwordHash ?? '!');
  const field = formatPassword({ hash: password.hash, locked: locked ?? password.locked });
  await writePassword(name, field, context);
}

async function mendPassword(properties: UserProperties, wants: Wants, context: ReadContext) {
  const { name, passwordHash, locked } = properties;
  const current = await readShadow(name, context);
  if (!current) throw new Error(`"${name}" has no line in /etc/shadow. Run pwconv to add it.`);
  const lockAfter = wants('locked') ? Boolean(locked) : undefined;

  if (passwordHash !== undefined && wants('passwordHash')) {
    const declared = declaredPassword(passwordHash);
    // An account that never had a password is marked as locked, without anybody having locked it.
    const staysLocked = current.locked && (locked !== undefined || current.hash !== '*');
    const password = { hash: declared.hash, locked: lockAfter ?? (staysLocked || declared.locked) };
    return writePassword(name, formatPassword(password), context);
  }
  if (lockAfter === false && current.hash === '*') return writePassword(name, '*', context);
  // usermod, unlike chpasswd, leaves the password's age alone.
  return runAccountTool('usermod', [lockAfter ? '--lock' : '--unlock', '--', name], context);
}

export async function mendUser(
  user: User,
  properties: UserProperties,
  mend: ReadonlySet<string>,
  context: ReadContext,
): Promise<void> {
  const wants: Wants = (property) => mend.has(property);
  const options = await accountOptions(properties, wants, user.gecos, context);
  if (wants('home') && properties.moveHome) options.push('--move-home');
  if (options.length > 0) await runAccountTool('usermod', [...options, '--', user.name], context);
  if (wants('passwordHash') || wants('locked')) await mendPassword(properties, wants, context);
}

export function removeUser(user: User, removeHome: boolean, context: ReadContext): Promise<void> {
  if (user.name === 'root' || user.name === process.env.SUDO_USER) {
    throw new Error(`Refusing to remove "${user.name}": Mooring needs it to manage this host.`);
  }
  return runAccountTool('userdel', [...(removeHome ? ['--remove'] : []), '--', user.name], context);
}
