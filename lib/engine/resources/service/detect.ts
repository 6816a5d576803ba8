import { existsSync } from 'node:fs';
import type { InitSystem } from './init-system';
import { systemd } from './systemd';

export function detectInitSystem(): InitSystem {
  if (existsSync('/run/systemd/system')) return systemd;
  throw new Error('This host does not run systemd.');
}
