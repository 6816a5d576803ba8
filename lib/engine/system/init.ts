import { existsSync } from 'node:fs';

/** Being installed is not enough: containers and OpenRC hosts often have systemd's files. */
export function runsSystemd(): boolean {
  return existsSync('/run/systemd/system');
}
