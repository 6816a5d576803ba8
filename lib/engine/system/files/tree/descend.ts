import { Entry } from '@/lib/engine/system/files/entry';

/** Hands `use` the entry at a relative path under `root`. It follows no link on the way. */
export async function descend<Result>(
  root: Entry,
  name: string,
  use: (entry: Entry) => Result | Promise<Result>,
): Promise<Result> {
  const [first = '', ...rest] = name.split('/');
  root.expect('folder');
  return root.inside((folder) => {
    const entry = new Entry(folder, first);
    return rest.length === 0 ? use(entry) : descend(entry, rest.join('/'), use);
  });
}
