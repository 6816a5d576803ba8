import { readFile } from 'node:fs/promises';

/** Empty where the process has gone, or belongs to somebody else. */
export function readProcessFile(pid: number, name: string): Promise<string> {
  return readFile(`/proc/${pid}/${name}`, 'utf8').catch(() => '');
}

/** This process, its parent and so on, nearest first. */
export async function lineage(): Promise<number[]> {
  const pids: number[] = [];
  for (let pid = process.pid; pid > 0 && !pids.includes(pid);) {
    pids.push(pid);
    pid = Number(/^PPid:\s*(\d+)/m.exec(await readProcessFile(pid, 'status'))?.[1]);
  }
  return pids;
}
