import { existsSync } from 'node:fs';
import { apt } from './apt';
import type { PackageManager } from './manager';

export function detectManager(): PackageManager {
  if (existsSync('/var/lib/dpkg/status')) return apt;
  throw new Error('This host has no apt.');
}
