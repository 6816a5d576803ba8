export interface PickedFile {
  /** Starts with the name of the folder, when a folder was picked. */
  path: string;
  content: Blob;
}

const CLUTTER = /(^|\/)(\.git|\.DS_Store|Thumbs\.db)(\/|$)/;

export const isClutter = (path: string) => CLUTTER.test(path);

const topOf = (path: string) => path.split('/', 1)[0] ?? '';

/** The one folder that holds all these files, if there is one. */
export function sharedFolder(files: PickedFile[]): string | undefined {
  const folder = topOf(files[0]?.path ?? '');
  return folder && files.every(({ path }) => path.startsWith(`${folder}/`)) ? folder : undefined;
}

export function withinFolder(files: PickedFile[]): PickedFile[] {
  const folder = sharedFolder(files);
  if (!folder) return files;
  return files.map((file) => ({ ...file, path: file.path.slice(folder.length + 1) }));
}

/** Whether `wanted` is one of these files, or a folder of them. */
export const covers = (files: { path: string }[], wanted: string) =>
  files.some(({ path }) => path === wanted || path.startsWith(`${wanted}/`));

/** A browser does not say where a file lay, so `nginx.conf` is taken for `files/nginx.conf`. */
export function placeFiles(files: PickedFile[], wanted: string[]): PickedFile[] {
  const fits = (candidates: PickedFile[]) => wanted.some((path) => covers(candidates, path));
  const inner = withinFolder(files);
  if (!fits(files) && fits(inner)) return inner;
  return files.map((file) => {
    if (wanted.some((path) => covers([file], path))) return file;
    const top = topOf(file.path);
    const [place, ...others] = wanted.filter((path) => path.endsWith(`/${top}`));
    if (!place || others.length > 0) return file;
    return { ...file, path: place + file.path.slice(top.length) };
  });
}

/** Later files take the place of earlier ones of the same path. */
export function mergeByPath<File extends { path: string }>(...lists: File[][]): File[] {
  return [...new Map(lists.flat().map((file) => [file.path, file])).values()];
}
