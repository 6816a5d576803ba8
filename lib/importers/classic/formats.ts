import { FileError } from './errors';

export type Format = 'mof' | 'data' | 'script' | 'ansible' | 'winget' | 'puppet' | 'chef';

const EXTENSIONS: [RegExp, Format][] = [
  [/\.mof$/i, 'mof'],
  [/\.psd1$/i, 'data'],
  [/\.psm?1$/i, 'script'],
  [/\.(winget|wingt)$/i, 'winget'],
  [/\.pp$/i, 'puppet'],
  [/\.rb$/i, 'chef'],
];

const CONTENTS: [RegExp, Format][] = [
  [/\bwin_dsc"?[ \t]*:/, 'ansible'],
  [/\bconfigurationVersion"?[ \t]*:|^[ \t]*"?(resources|assertions)"?[ \t]*:/m, 'winget'],
  [/^[ \t]*instance[ \t]+of\s/im, 'mof'],
  [/^[ \t]*configuration[ \t]+[^\s=:]/im, 'script'],
  [/^[ \t]*dsc_resource[ \t(]/m, 'chef'],
  [/^[ \t]*dsc(_\w+)?[ \t]*\{/m, 'puppet'],
  [/\bAllNodes[ \t]*=/i, 'data'],
];

/** By the file's extension where that is telling, and otherwise by what is in it. */
export function detectFormat(name: string, text: string): Format {
  if (/^\s*$/.test(text)) throw new FileError('The file is empty.', 1);
  if (text.includes('\0')) {
    throw new FileError(
      'The file is not text. A node keeps its MOF files encrypted, so import the compiled ones.',
      1,
    );
  }
  const found =
    EXTENSIONS.find(([pattern]) => pattern.test(name)) ??
    CONTENTS.find(([pattern]) => pattern.test(text));
  if (found) return found[1];
  throw new FileError(
    'No DSC was found in this file. The import reads MOF, psd1, Configuration scripts, Ansible ' +
      'win_dsc tasks, Puppet dsc resources, Chef dsc_resource and WinGet configurations.',
    1,
  );
}
