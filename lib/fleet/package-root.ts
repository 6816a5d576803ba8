import { existsSync } from 'node:fs';
import path from 'node:path';

/** Where Mooring is installed. The same whether this code runs from source or from dist/. */
export function packageRoot(): string {
  let folder = import.meta.dirname;
  while (!existsSync(path.join(folder, 'prisma/migrations'))) {
    const parent = path.dirname(folder);
    if (parent === folder) throw new Error('Mooring is incomplete: prisma/migrations is missing.');
    folder = parent;
  }
  return folder;
}
