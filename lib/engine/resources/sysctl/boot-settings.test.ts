import { expect, it } from 'vitest';
import { parameterPath } from './boot-settings';

it.each([
  ['net.ipv4.ip_forward', 'net/ipv4/ip_forward'],
  ['net.ipv4.conf.eth0/5.rp_filter', 'net/ipv4/conf/eth0.5/rp_filter'],
  ['net/ipv4/conf/eth0.5/rp_filter', 'net/ipv4/conf/eth0.5/rp_filter'],
])('finds %s at %s', (name, path) => {
  expect(parameterPath(name)).toBe(path);
});
