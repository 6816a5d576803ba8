import { isClutter, type PickedFile } from './picked-files';

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  // A reader hands them over a hundred at a time.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>(reader.readEntries.bind(reader));
    if (batch.length === 0) return entries;
    entries.push(...batch);
  }
}

async function filesUnder(entry: FileSystemEntry): Promise<PickedFile[]> {
  const path = entry.fullPath.slice(1);
  if (isClutter(path)) return [];
  if (entry.isDirectory) {
    const entries = await entriesIn(entry as FileSystemDirectoryEntry);
    return (await Promise.all(entries.map(filesUnder))).flat();
  }
  const content = await new Promise<File>((resolve, reject) =>
    (entry as FileSystemFileEntry).file(resolve, reject),
  );
  return [{ path, content }];
}

/** Call it within the drop event, after which the browser empties the transfer. */
export async function droppedFiles({ items }: DataTransfer): Promise<PickedFile[]> {
  const reads = [...items].map((item) => {
    const [entry, content] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry) return filesUnder(entry);
    return content ? [{ path: content.name, content }] : [];
  });
  return (await Promise.all(reads)).flat();
}
