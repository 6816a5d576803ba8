import { normaliseText } from '@/lib/engine/text/decode';

export interface Script {
  /** The program and its arguments, to which the script's path is added. */
  interpreter: string[];
  text: string;
}

/** Honours a shebang even after blank lines or indentation, which the kernel would not. */
export function parseScript(source: string): Script {
  const text = normaliseText(source).replace(/^\s*\n/, '');
  const [, indentation = '', shebang = ''] = /^([ \t]*)#!(.*)/.exec(text) ?? [];
  if (shebang.trim() === '') return { interpreter: ['/bin/sh'], text };

  const lines = text.split('\n');
  const isEvenlyIndented = lines.every((line) => line.startsWith(indentation) || !line.trim());
  const outdented = isEvenlyIndented
    ? lines.map((line) => line.slice(indentation.length)).join('\n')
    : text.trimStart();
  return { interpreter: shebang.trim().split(/\s+/), text: outdented };
}
