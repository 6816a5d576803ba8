import { dirname, join } from 'node:path';
import type { Observation, Provider, ReadContext } from '@/lib/engine/resources/builtin';
import { findUser, type User } from '@/lib/engine/system/accounts';
import { Lines } from '@/lib/engine/system/files/lines';
import { withExisting, withPlace } from '@/lib/engine/system/files/locate';
import { makeFolder } from '@/lib/engine/system/files/operations';
import { editTextFile, readTextFile } from '@/lib/engine/system/files/text-file';
import {
  describeKey,
  formatKeyLine,
  type KeyLine,
  parseDeclaredKey,
  parseDeclaredOptions,
  parseKeyLine,
} from './key-line';

export interface AuthorizedKeyProperties {
  user: string;
  key?: string;
  options?: string | string[];
  comment?: string;
  path?: string;
  _purge?: boolean;
  _exist?: boolean;
}

const fileOf = ({ path }: AuthorizedKeyProperties, { home }: User) =>
  path ?? join(home, '.ssh/authorized_keys');

/** Order and the case of names mean nothing to sshd. */
const canonical = (options: string[]) =>
  options.map((option) => option.replace(/^[\w-]+/, (name) => name.toLowerCase())).sort();

function declarationOf({ key, options, comment, _exist = true }: AuthorizedKeyProperties) {
  if (key === undefined && (_exist || !comment)) throw new Error('key is required.');
  if (comment && /[\r\n\0]/.test(comment)) throw new Error('comment must be a single line.');
  const line = key === undefined ? undefined : parseDeclaredKey(key);
  const inline = line?.options.length ? line.options : undefined;
  return {
    line,
    options: options === undefined ? inline : parseDeclaredOptions(options),
    comment: comment?.trim(),
    matches: (found: KeyLine) => (line ? found.base64 === line.base64 : found.comment === comment),
  };
}

function keysIn(lines: Lines): (KeyLine & { index: number })[] {
  return lines.all.flatMap((text, index) => {
    const key = parseKeyLine(text);
    return key ? [{ ...key, index }] : [];
  });
}

async function declaredKeys({ user }: AuthorizedKeyProperties, context: ReadContext) {
  const instances = (await context.everyInstance?.()) ?? [];
  return instances
    .filter(({ definition }) => definition.type === 'Mooring/AuthorizedKey')
    .filter(({ properties }) => String(properties.user) === user && properties._exist !== false)
    .map(({ properties }) => String(properties.key));
}

async function read(
  properties: AuthorizedKeyProperties,
  context: ReadContext,
): Promise<Observation> {
  const { _purge, _exist = true } = properties;
  const { options, comment, matches } = declarationOf(properties);
  const user = await findUser(properties.user, context);
  if (!user && _exist) context.note(`There is no user "${properties.user}".`);
  const text = user && (await readTextFile(fileOf(properties, user), context));
  const keys = keysIn(new Lines(text ?? ''));
  const found = keys.filter(matches);
  const { desired, actual }: Observation = {
    desired: { _exist },
    actual: { _exist: found.length > 0 },
  };

  // Every copy of the key must agree: one without the restrictions would undo them.
  if (options) {
    desired.options = canonical(options).join(',');
    const each = found.map((key) => canonical(key.options).join(','));
    actual.options = each.find((it) => it !== desired.options) ?? desired.options;
  }
  if (comment !== undefined) {
    desired.comment = comment;
    actual.comment = found.find((key) => key.comment !== comment)?.comment ?? comment;
  }
  if (_purge) {
    const wanted = await declaredKeys(properties, context);
    const isDeclared = (key: KeyLine) =>
      matches(key) || wanted.some((it) => it.includes(key.base64));
    desired.otherKeys = [];
    const others = keys.filter((key) => !isDeclared(key)).map(describeKey);
    actual.otherKeys = others;
    // While this key is missing, that is the only difference shown.
    if (_exist && found.length === 0 && others.length > 0) {
      context.note(`Adding it also removes: ${others.join(', ')}.`);
    }
  }
  return { desired, actual };
}

async function makeSshFolder({ name, home, uid, gid }: User, context: ReadContext): Promise<void> {
  if (!(await withExisting(home, context, { follow: true }, Boolean))) {
    throw new Error(`The home folder of ${name}, ${home}, does not exist.`);
  }
  await withPlace(join(home, '.ssh'), context, { follow: true }, async (place) => {
    if (!place.stats) await makeFolder(place, { mode: 0o700, uid, gid }, context);
  });
}

export const provider: Provider<AuthorizedKeyProperties> = {
  read,

  async change({ properties, mend, actual }, context) {
    const { line, options, comment, matches } = declarationOf(properties);
    const user = await findUser(properties.user, context);
    if (!user) throw new Error(`There is no user "${properties.user}" on this host.`);
    const purges = properties._exist !== false && (mend.has('otherKeys') || mend.has('_exist'));
    const unwanted = purges && Array.isArray(actual.otherKeys) ? actual.otherKeys : [];

    function edit(text: string): string {
      const lines = new Lines(text);
      const keys = keysIn(lines);
      const found = keys.filter(matches);
      if (properties._exist === false || !line) {
        lines.remove(found.map(({ index }) => index));
        return lines.toString();
      }
      const updated = (key: KeyLine, wants: (property: string) => boolean) =>
        formatKeyLine({
          ...key,
          options: (wants('options') ? options : undefined) ?? key.options,
          comment: (wants('comment') ? comment : undefined) ?? key.comment,
        });
      for (const key of found)
        lines.replace(
          key.index,
          updated(key, (it) => mend.has(it)),
        );
      if (found.length === 0) lines.append(updated(line, () => true));
      lines.remove(
        keys.filter((key) => unwanted.includes(describeKey(key))).map(({ index }) => index),
      );
      return lines.toString();
    }

    const file = fileOf(properties, user);
    if (dirname(file) === join(user.home, '.ssh')) await makeSshFolder(user, context);
    await editTextFile(file, context, edit, {
      newFile: { mode: 0o600, uid: user.uid, gid: user.gid },
    });
  },

  undo: 'files',
};
