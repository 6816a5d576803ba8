import { expect, it } from 'vitest';
import { mooring } from '@/e2e/support/server';

it.each([
  [['-l', 'error']],
  [['--trace-level=error', '--trace-format', 'json']],
  [['--ignore-settings-file', '-p', 'none']],
])('takes %j before an engine command, as dsc does', async (options) => {
  const echo = ['-r', 'Microsoft.DSC.Debug/Echo', '-i', '{"output":"hi"}', '-o', 'json'];
  const { code, stdout } = await mooring([...options, 'resource', 'get', ...echo]);
  expect({ code, ...JSON.parse(stdout) }).toEqual({ code: 0, actualState: { output: 'hi' } });
});
