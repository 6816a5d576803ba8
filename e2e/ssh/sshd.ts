import { onTestFinished } from 'vitest';
import type { LabHost } from '@/e2e/lab';

let nextPort = 2200;

/** Starts one more sshd on the host, with these settings over the usual ones. Returns its port. */
export async function startSshd(host: LabHost, ...settings: string[]): Promise<number> {
  const port = nextPort++;
  const options = [...settings, 'PidFile none'].flatMap((setting) => ['-o', setting]);
  const unit = ['systemd-run', '--property=Type=notify', `--unit=sshd-${port}`];
  await host.exec([...unit, '/usr/sbin/sshd', '-D', '-p', `${port}`, ...options]);
  return port;
}

/** Runs `script` now, and `undo` when the test ends. */
export async function temporarily(host: LabHost, script: string, undo: string): Promise<void> {
  onTestFinished(async () => void (await host.exec(undo)));
  await host.exec(script);
}

export async function authorize(host: LabHost, publicKey: string): Promise<void> {
  await host.exec('cat >>/root/.ssh/authorized_keys', { input: `${publicKey}\n` });
}
