import { expect, it } from 'vitest';
import { isClutter, placeFiles } from './picked-files';

const placed = (paths: string[], wanted: string[]) =>
  placeFiles(
    paths.map((path) => ({ path, content: new Blob() })),
    wanted,
  ).map(({ path }) => path);

it.each([
  ['a file goes where it is wanted', ['a.conf'], ['files/a.conf'], ['files/a.conf']],
  ['a folder goes where it is wanted', ['www/a/b'], ['files/www'], ['files/www/a/b']],
  ['the folder around the document is left out', ['site/files/a'], ['files/a'], ['files/a']],
  ['a path that fits is kept', ['a'], ['a', 'files/a'], ['a']],
  ['a name that fits twice is not guessed at', ['a'], ['x/a', 'y/a'], ['a']],
  ['part of a name is no match', ['a.conf'], ['files/data.conf'], ['a.conf']],
])('%s', (_title, paths, wanted, expected) => {
  expect(placed(paths, wanted)).toEqual(expected);
});

it('tells clutter from files with a like name', () => {
  expect(['a/.git/HEAD', '.DS_Store', 'a/.gitignore'].map(isClutter)).toEqual([true, true, false]);
});
