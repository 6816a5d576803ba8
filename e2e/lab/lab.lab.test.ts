import { existsSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { hostname } from 'node:os';
import { expect, it } from 'vitest';
import { startHost } from './host';
import { describeLab, useHost } from './vitest';

function answers(address: string) {
  return new Promise((resolve) => {
    const socket = connect({ host: address, port: 22, timeout: 2000 });
    const finish = (answered: boolean) => {
      socket.destroy();
      resolve(answered);
    };
    socket.on('connect', () => finish(true));
    socket.on('error', () => finish(false)).on('timeout', () => finish(false));
  });
}

describeLab('a lab host', () => {
  const host = useHost();

  it('runs the usual services and has no Node', async () => {
    await host.exec('for unit in cron dbus ssh systemd-logind; do systemctl is-active $unit; done');
    expect(await host.exec('systemctl is-system-running')).toBe('running\n');
    expect((await host.tryExec('command -v node')).code).not.toBe(0);
  });

  it('gives each command its own output, code and surroundings', async () => {
    expect(await host.tryExec("cd /etc; a=1; printf 'é'; printf no >&2; false; echo on")).toEqual({
      code: 1,
      stdout: 'é',
      stderr: 'no',
    });
    expect(await host.exec('cat; echo "$PWD ${a-unset}"')).toBe('/ unset\n');
    expect(await host.exec(['printf', '%s|', "it's $HOME", ''])).toBe("it's $HOME||");
    expect((await host.tryExec('if')).code).toBe(2);
  });

  it('installs packages from its own repository', async () => {
    await host.exec('apt-get install -y lab-hello=1.0 lab-daemon');
    expect(await host.exec('lab-hello; systemctl is-active lab-daemon')).toBe(
      'lab-hello 1.0\nactive\n',
    );
  });

  it('has no hold on the kernel settings or the name of this machine', async () => {
    const before = hostname();
    await host.exec('hostname renamed');
    expect(hostname()).toBe(before);
    expect((await host.tryExec('test -w /proc/sys/vm/swappiness')).code).toBe(1);
  });

  it('has network settings and a firewall of its own', async () => {
    const setting = '/proc/sys/net/ipv4/tcp_fin_timeout';
    const before = readFileSync(setting, 'utf8');
    await host.exec(`test -w ${setting}; echo 47 >${setting}; systemd-run --wait nft list ruleset`);
    expect(readFileSync(setting, 'utf8')).toBe(before);
  });

  it('loses and regains its link', async () => {
    await host.cutLink();
    expect(await answers(host.address)).toBe(false);
    await host.restoreLink();
    await expect.poll(() => answers(host.address), { timeout: 20_000 }).toBe(true);
  });

  it('keeps its files over a reboot', async () => {
    await host.exec('touch /root/kept /run/lost');
    await host.tryExec('systemctl reboot');
    const rebooted = async () => (await host.tryExec('test ! -e /run/lost')).code;
    await expect.poll(rebooted, { timeout: 60_000, interval: 250 }).toBe(0);
    await host.waitUntilBooted();
    expect(await host.exec('ls /root')).toBe('kept\n');
    expect(await answers(host.address)).toBe(true);
  });

  it('can be given Node, and leaves nothing behind', async () => {
    const other = await startHost({ node: true });
    expect(await other.exec('node -v')).toBe(`${process.version}\n`);
    await other.stop();
    expect(existsSync(`/proc/${other.pid}`)).toBe(false);
    expect(await answers(other.address)).toBe(false);
  });
});
