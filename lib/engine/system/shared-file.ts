import type { ReadContext } from '@/lib/engine/resources/builtin';
import { editTextFile } from './files/text-file';

/**
 * Edits a file in which many instances each have a part. Undo must not put back the whole file,
 * which would take the others' later changes with it, so the provider restores its own part.
 */
export function editSharedFile(
  path: string,
  context: ReadContext,
  edit: (text: string) => string,
  mode = 0o644,
): Promise<void> {
  return editTextFile(path, { ...context, keepForUndo: undefined }, edit, { newFile: { mode } });
}
