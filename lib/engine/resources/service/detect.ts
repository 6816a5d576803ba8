import { existsSync } from 'node:fs';
import { runsSystemd } from '@/lib/engine/system/init';
import type { InitSystem } from './init-system';
import { openrc } from './openrc';
import { systemd } from './systemd';
import { sysv } from './sysv';

export function detectInitSystem(): InitSystem {
  if (runsSystemd()) return systemd;
  if (existsSync('/run/openrc/softlevel')) return openrc;
  if (existsSync('/etc/init.d')) return sysv;
  throw new Error('This host runs none of systemd, OpenRC and SysV init.');
}
