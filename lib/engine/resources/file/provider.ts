import type { ChangeRequest, Provider, ReadContext } from '@/lib/engine/resources/builtin';
import { type AccessProperties, observeAccess, planAccess } from '@/lib/engine/system/files/access';
import { describeBytes, describeFile } from '@/lib/engine/system/files/content';
import { readLink } from '@/lib/engine/system/files/links';
import { withExisting, withPlace } from '@/lib/engine/system/files/locate';
import { remove, setAccess } from '@/lib/engine/system/files/operations';
import { parseValidator, type Validator } from '@/lib/engine/system/files/validate';
import { writeFile } from '@/lib/engine/system/files/write-file';

export interface FileProperties extends AccessProperties {
  path: string;
  content?: string;
  validate?: Validator;
  follow?: boolean;
  _exist?: boolean;
}

/** Content must not go through a link unasked: /etc/localtime would overwrite a time zone. */
function follows({ follow, content, _exist = true }: FileProperties): boolean {
  return _exist && (follow ?? content === undefined);
}

async function create(properties: FileProperties, context: ReadContext): Promise<void> {
  const { path, content = '', validate } = properties;
  const access = await planAccess(properties, 'file', context);
  const options = { follow: follows(properties), parentOwner: access.uid };
  await withPlace(path, context, options, (place) =>
    writeFile(place, Buffer.from(content), { ...access, validate }, context),
  );
}

function update({ properties, mend }: ChangeRequest<FileProperties>, context: ReadContext) {
  const { path, content = '', validate } = properties;
  return withExisting(path, context, { follow: follows(properties) }, async (file) => {
    if (!file?.stats?.isFile()) throw new Error(`${path} is no longer a file.`);
    const access = await planAccess(properties, file.stats, context, (key) => mend.has(key));
    if (!mend.has('content')) return setAccess(file, access, context);
    await writeFile(file, Buffer.from(content), { ...access, validate }, context);
  });
}

export const provider: Provider<FileProperties> = {
  async read(properties, context) {
    const { path, content, _exist = true } = properties;
    parseValidator(properties.validate, context);
    return withExisting(path, context, { follow: follows(properties) }, async (entry) => {
      entry?.expect('file', 'link');
      if (!_exist) return { desired: { _exist }, actual: { _exist: entry !== undefined } };
      if (entry?.kind === 'link') {
        context.note(
          `${path} is a link to ${readLink(entry, context)}, which a file would replace. ` +
            'Set follow: true to manage the file that it leads to.',
        );
      }
      const file = entry?.kind === 'file' ? entry : undefined;
      const { desired, actual } = await observeAccess(properties, file?.stats, context);
      if (content !== undefined) {
        desired.content = describeBytes(Buffer.from(content), context);
        if (file) actual.content = await describeFile(file, context);
      }
      return { desired: { ...desired, _exist }, actual: { ...actual, _exist: file !== undefined } };
    });
  },

  async change(request, context) {
    const { properties, mend } = request;
    if (properties._exist === false) {
      return withExisting(properties.path, context, {}, (entry) => entry && remove(entry, context));
    }
    return mend.has('_exist') ? create(properties, context) : update(request, context);
  },
};
