import { rmSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { describeLab, useHost } from '@/e2e/lab/vitest';
import { fillDataFolder, scratchFolder, startServer, type TestServer } from '@/e2e/support/server';
import { createApiClient, type ApiClient } from '@/lib/api/client';
import { killPostgres, QUICK, startCluster } from './processes';
import { midApply, soon, UP_TO_THE_SCRIPT } from './scene';

const ALL = [...UP_TO_THE_SCRIPT, 'after.content'];

describeLab('a fault in mid-apply', () => {
  const host = useHost({ node: true });
  const shaky = useHost({ node: true });
  let server: TestServer;
  let api: ApiClient;
  beforeAll(async () => {
    server = await startServer({ env: { ...QUICK, MOORING_LIMIT_RUN_OUTPUT_BYTES: '2000000' } });
    api = createApiClient(server);
  });
  afterAll(() => server?.stop());

  // These spend their time waiting for leases and links to run out.
  describe.concurrent('loses nothing', () => {
    it('when a worker is killed, one stalls, and PostgreSQL is killed', async (context) => {
      const { api, startWorker, killDatabase, restartDatabase } = await startCluster(context);
      const killed = startWorker();
      const one = await midApply(api, host, 'killed-worker');
      const accepted = await one.start('check');
      killed.kill('SIGKILL');
      const stalling = startWorker();
      expect((await one.finished(one.run)).status).toBe('failed');
      await one.letGo();
      expect((await one.finished(accepted)).status).toBe('succeeded');
      await one.settlesWith(UP_TO_THE_SCRIPT);
      expect([await one.scriptRuns(), await one.lastFile()]).toEqual([1, 'old\n']);
      expect(await one.finished(one.run)).toMatchObject({
        changes: 2,
        hosts: [{ error: expect.stringContaining('has since reported what the run changed') }],
      });

      // It wakes with the results in hand, which another has read from the host by then.
      const two = await midApply(api, host, 'stalled-worker');
      stalling.kill('SIGSTOP');
      await two.letGo();
      const other = startWorker();
      await two.settlesWith(ALL);
      stalling.kill('SIGCONT');

      // Both workers have to carry on, with no restart.
      const three = await midApply(api, host, 'killed-database');
      const waiting = await three.start('check');
      await killDatabase();
      await three.letGo();
      await soon(async () => expect(await three.lastFile()).toMatch(/^new/));
      await restartDatabase();
      expect((await three.finished(waiting)).status).toBe('succeeded');
      await three.settlesWith(ALL);
      expect(await three.scriptRuns()).toBe(1);
      expect(await two.changes()).toEqual(ALL);
      expect([stalling.exitCode, other.exitCode]).toEqual([null, null]);
    });

    it('when the server is killed, and then its embedded PostgreSQL', async (context) => {
      const dataDirectory = scratchFolder();
      const token = await fillDataFolder(dataDirectory);
      const start = () => startServer({ dataDirectory, token, env: QUICK });
      let server = await start();
      context.onTestFinished(async () => {
        await server.stop();
        rmSync(dataDirectory, { recursive: true });
      });

      const one = await midApply(createApiClient(server), host, 'killed-server');
      const accepted = await one.start('apply');
      await server.stop('SIGKILL');
      server = await start();
      one.use(createApiClient(server));
      await one.letGo();
      expect((await one.finished(one.run)).status).toBe('failed');
      expect(await one.finished(accepted)).toMatchObject({ status: 'succeeded', changes: 1 });
      await soon(async () => expect((await one.finished(one.run)).changes).toBe(2));
      expect(await one.scriptRuns()).toBe(1);

      const two = await midApply(createApiClient(server), host, 'killed-embedded');
      killPostgres(path.join(dataDirectory, 'postgres'));
      await two.letGo();
      expect((await server.ended).code).toBe(1);
      server = await start();
      two.use(createApiClient(server));
      // The server asks the engine to stop as it goes, which may come too late for the last file.
      await two.settlesWith((await two.lastFile()) === 'old\n' ? UP_TO_THE_SCRIPT : ALL);
      expect(await two.scriptRuns()).toBe(1);
    });

    it('when the link is cut, and when the host reboots', async () => {
      const cut = await midApply(api, shaky, 'cut-off');
      await shaky.cutLink();
      expect((await cut.finished(cut.run)).hosts).toMatchObject([{ status: 'unreachable' }]);
      // The engine gives the link up at about the same moment, and no system call tells it to.
      await cut.letGo('sleep 3');
      await shaky.exec(`timeout 60 sh -c 'while pgrep -f "[c]ut-off/mooring"; do sleep 0.5; done'`);
      await shaky.restoreLink();
      await cut.settlesWith(UP_TO_THE_SCRIPT);
      expect([await cut.scriptRuns(), await cut.lastFile()]).toEqual([1, 'old\n']);

      const down = await midApply(api, shaky, 'rebooted', { mode: 'auto-correct' });
      await down.letGo('rm /srv/rebooted-marks/go; reboot --force --force; sleep 60');
      expect((await down.finished(down.run)).status).toBe('failed');
      await soon(async () => {
        const { items } = await api.drift.list({ host: 'rebooted' });
        expect(items).toMatchObject([{ resource: 'script' }]);
        expect(items[0]?.paused).toContain('was cut short');
      });
      expect(await down.scriptRuns()).toBe(1);
      const { items } = await api.history.list({ run: down.run.id, resource: 'before' });
      expect(items).toMatchObject([{ kind: 'changed', actor: 'auto-correct' }]);
    });

    it('when the disk fills', async () => {
      await host.exec('mkdir /small; mount -t tmpfs -o size=8m,mode=755 tmpfs /small');
      const full = await midApply(api, host, 'full-disk', { folder: '/small' });
      await full.letGo('cat /dev/zero >/small/filler || true');
      const { hosts } = await full.finished(full.run);
      expect(hosts).toMatchObject([
        { status: 'failed', error: expect.stringMatching(/space|full/) },
      ]);
      expect(await full.lastFile()).toBe('old\n');
      expect(await host.exec('ls -A /small')).toBe('after\nbefore\nfiller\nmooring\n');
      expect(await full.changes()).toEqual(UP_TO_THE_SCRIPT);

      await host.exec('rm /small/filler');
      expect((await full.finished(await full.start('apply'))).status).toBe('succeeded');
      expect(await full.scriptRuns()).toBe(1);
    });

    it.for([
      ['endless', 'yes >/proc/$PPID/fd/1 || true', /more than the limit/],
      ['malformed', String.raw`printf '\036{"kind":\n' >/proc/$PPID/fd/1`, /invalid message/],
    ] as const)('when the host sends %s output', async ([name, commands, error]) => {
      const noisy = await midApply(api, host, name);
      await noisy.letGo(`${commands}; sleep 3`);
      const { hosts } = await noisy.finished(noisy.run);
      expect(hosts).toMatchObject([{ status: 'failed', error: expect.stringMatching(error) }]);
      await noisy.settlesWith(UP_TO_THE_SCRIPT);
      expect(await noisy.scriptRuns()).toBe(1);
    });
  });
});
