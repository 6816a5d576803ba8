import { beforeAll, expect, it } from 'vitest';
import { describeLab } from '@/e2e/lab/vitest';
import { declare, differing, useManagedHost } from './testing/managed-host';
import { WITH_ZYPPER_AND_OPENRC } from './testing/variants';

/** Debian's OpenRC keeps no watch on daemons, so the script says "crashed" as Alpine's would. */
const OPENRC_SCRIPT = `#!/sbin/openrc-run
command=/bin/sleep
command_args=600
command_background=true
pidfile=/run/demo.pid
extra_started_commands=reload
reload() { touch /run/demo.reloaded; }
stop_post() { rm -f $pidfile; }
status() {
  service_started || return 3
  start-stop-daemon --status --pidfile $pidfile || return 32
}
`;

const SYSV_SCRIPT = `#!/bin/sh
### BEGIN INIT INFO
# Provides: demo
# Default-Start: 2 3 4 5
# Default-Stop: 0 1 6
### END INIT INFO
pid='--pidfile /run/demo.pid'
case $1 in
  start) start-stop-daemon --start --background --make-pidfile $pid --exec /bin/sleep -- 600 ;;
  stop) start-stop-daemon --stop --oknodo --retry 5 --remove-pidfile $pid ;;
  restart) $0 stop && $0 start ;;
  reload) touch /run/demo.reloaded ;;
  status) start-stop-daemon --status $pid ;;
esac
`;

const SYSTEMS = [
  { init: 'SysV', script: SYSV_SCRIPT, links: '/etc/rc2.d/S*demo', setUp: ':', packages: [] },
  {
    init: 'OpenRC',
    script: OPENRC_SCRIPT,
    links: '/etc/runlevels/default/demo',
    // Entering an empty runlevel makes OpenRC's state folder, and starts nothing.
    setUp:
      'rm /etc/runlevels/*/*; mkdir -p /run/openrc; touch /run/openrc/softlevel; openrc default',
    packages: WITH_ZYPPER_AND_OPENRC,
  },
];

for (const { init, script, links, setUp, packages } of SYSTEMS) {
  describeLab(`Mooring/Service on ${init}`, () => {
    const { host, engine } = useManagedHost({ packages });
    const demo = (properties: object) => declare('Service', { name: 'demo', ...properties });
    const running = demo({ state: 'running', enabled: true });
    const pid = () => host.exec('cat /run/demo.pid');

    beforeAll(async () => {
      // Every tool tells by this folder whether systemd is in charge.
      await host.exec(`mv /run/systemd/system /run/systemd/hidden; ${setUp}`);
      await host.writeFile('/etc/init.d/demo', script);
      await host.exec('chmod +x /etc/init.d/demo');
    });

    it('starts, enables, stops and disables', async () => {
      await engine.converge(running);
      await host.exec(`kill -0 $(cat /run/demo.pid); test -L ${links}`);
      await engine.converge(demo({ state: 'stopped', enabled: false }));
      await host.exec(`test ! -e /run/demo.pid; test ! -L ${links}`);
    });

    it('notices a daemon that died, and starts it again', async () => {
      await engine.apply(running);
      await host.exec('kill -9 $(cat /run/demo.pid)');
      await host.exec('while kill -0 $(cat /run/demo.pid); do sleep 0.1; done');
      expect(differing(await engine.check(running))).toEqual(['state']);
      await engine.converge(running);
    });

    it('restarts and reloads when notified', async () => {
      const notify = (action: string) => {
        const target = { resource: "[resourceId('Mooring/Service', 'demo')]", action };
        const file = declare('File', { path: '/etc/demo', content: action }, { notify: [target] });
        return engine.run('apply', [file, running]);
      };
      await engine.apply(running);
      const first = await pid();
      await notify('reload');
      await host.exec('test -e /run/demo.reloaded');
      expect(await pid()).toBe(first);
      await notify('restart');
      expect(await pid()).not.toBe(first);
    });

    it('says what it cannot do', async () => {
      expect(await engine.failure(demo({ masked: true }))).toContain('Only systemd can mask');
      const missing = declare('Service', { name: 'missing', state: 'running' });
      expect(await engine.failure(missing)).toContain('There is no service "missing"');
    });
  });
}
