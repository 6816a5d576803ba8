import { join } from 'node:path';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { findCommand } from './find-command';
import { readOptional } from './read-optional';
import { commandFailure, runCommand } from './run-command';

export interface User {
  name: string;
  uid: number;
  gid: number;
  /** The whole comment field, whose first part is the full name. */
  gecos: string;
  home: string;
  shell: string;
  /** False for an account from a directory service such as LDAP. */
  isLocal: boolean;
}

export interface Group {
  name: string;
  gid: number;
  members: string[];
  isLocal: boolean;
}

/** A name or an id. Digits in a string are an id, unless an account has them as its name. */
export type AccountRef = string | number;

type Context = Pick<ReadContext, 'signal' | 'limits' | 'root' | 'shared'>;

interface Database<Entry> {
  name: 'passwd' | 'group';
  parse(fields: string[], isLocal: boolean): Entry;
  idOf(entry: Entry): number;
}

const USERS: Database<User> = {
  name: 'passwd',
  parse: ([name = '', , uid, gid, gecos = '', home = '', shell = ''], isLocal) => {
    return { name, uid: Number(uid), gid: Number(gid), gecos, home, shell, isLocal };
  },
  idOf: (user) => user.uid,
};

const GROUPS: Database<Group> = {
  name: 'group',
  parse: ([name = '', , gid, members = ''], isLocal) => {
    return { name, gid: Number(gid), members: members.split(',').filter(Boolean), isLocal };
  },
  idOf: (group) => group.gid,
};

const GETENT_NOT_FOUND = 2;

/** Skips comments, NIS markers (`+name`) and damaged lines. */
function parseEntries<Entry>(database: Database<Entry>, text: string, isLocal: boolean): Entry[] {
  return text
    .split(/\r?\n/)
    .filter((line) => /^[^#+:-][^:]*:[^:]*:\d+:/.test(line))
    .map((line) => database.parse(line.split(':'), isLocal));
}

/** A sandbox that has no account files of its own sees the machine's. */
function readLocal<Entry>(database: Database<Entry>, context: Context): Promise<Entry[]> {
  return context.shared(`accounts:${database.name}`, async () => {
    const path = `/etc/${database.name}`;
    const sandboxed = context.root && (await readOptional(join(context.root, path)));
    return parseEntries(database, sandboxed ?? (await readOptional(path)) ?? '', true);
  });
}

function askNameService<Entry>(database: Database<Entry>, key: string, context: Context) {
  return context.shared(`accounts:${database.name}:${key}`, async () => {
    if (context.root !== undefined || !/^[^-\0]/.test(key) || !findCommand('getent')) return;
    const result = await runCommand('getent', [database.name, key], context);
    if (result.exitCode === GETENT_NOT_FOUND) return;
    if (result.exitCode !== 0) throw commandFailure('getent', result);
    return parseEntries(database, result.stdout, false)[0];
  });
}

function idIn(account: AccountRef): number | undefined {
  return /^\d+$/.test(String(account)) ? Number(account) : undefined;
}

async function find<Entry extends { name: string }>(
  database: Database<Entry>,
  account: AccountRef,
  context: Context,
): Promise<Entry | undefined> {
  const entries = await readLocal(database, context);
  const id = idIn(account);
  return (
    entries.find((entry) => entry.name === account) ??
    entries.find((entry) => database.idOf(entry) === id) ??
    askNameService(database, String(account), context)
  );
}

export function findUser(user: AccountRef, context: Context): Promise<User | undefined> {
  return find(USERS, user, context);
}

export function findGroup(group: AccountRef, context: Context): Promise<Group | undefined> {
  return find(GROUPS, group, context);
}

export function localUsers(context: Context): Promise<User[]> {
  return readLocal(USERS, context);
}

export function localGroups(context: Context): Promise<Group[]> {
  return readLocal(GROUPS, context);
}

/** The form to compare and show: the account's name, or what was given if there is no such user. */
export async function userName(user: AccountRef, context: Context): Promise<string> {
  return (await findUser(user, context))?.name ?? String(user);
}

export async function groupName(group: AccountRef, context: Context): Promise<string> {
  return (await findGroup(group, context))?.name ?? String(group);
}

/** The id to hand to `chown`. A number needs no account; an unknown name is an error. */
export async function userId(user: AccountRef, context: Context): Promise<number> {
  const uid = (await findUser(user, context))?.uid ?? idIn(user);
  if (uid === undefined) throw new Error(`There is no user "${user}" on this host.`);
  return uid;
}

export async function groupId(group: AccountRef, context: Context): Promise<number> {
  const gid = (await findGroup(group, context))?.gid ?? idIn(group);
  if (gid === undefined) throw new Error(`There is no group "${group}" on this host.`);
  return gid;
}
