import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { LAB_PASSWORD, sshKeygen } from '@/e2e/lab';
import { runChecked } from '@/e2e/lab/process';
import { describeLab, useHost } from '@/e2e/lab/vitest';
import { generateKeyPair, matchHostKey, scanHostKey, type Credential } from '@/lib/ssh';
import { engineFacts } from './open';
import { authorize, startSshd, temporarily } from './sshd';

const refused = (message: RegExp) => ({
  kind: 'authentication',
  message: expect.stringMatching(message),
});

afterEach(() => vi.unstubAllEnvs());

describeLab('signing in to OpenSSH', () => {
  const host = useHost({ node: true });
  const uidWith = async (credential: Credential, changes = {}) =>
    (await engineFacts({ ...host.target(), credential, ...changes })).uid;

  describe('with a key', () => {
    it.each([
      ['Ed25519 with a passphrase', ['-t', 'ed25519', '-a', '1', '-N', 'sésame'], 'sésame'],
      ['ECDSA', ['-t', 'ecdsa', '-b', '521']],
      ['RSA in encrypted PEM', ['-t', 'rsa', '-b', '2048', '-m', 'PEM', '-N', 'sesame'], 'sesame'],
      ['ECDSA in PKCS #8', ['-t', 'ecdsa', '-m', 'PKCS8']],
    ])('takes %s', async (_name, options, passphrase = undefined) => {
      const { privateKey, publicKey } = await sshKeygen(options);
      await authorize(host, publicKey);
      expect(await uidWith({ kind: 'key', privateKey, passphrase })).toBe(0);
    });

    it('takes a generated key, once it is authorized', async () => {
      const { privateKey, publicKey } = generateKeyPair('mooring');
      const credential = { kind: 'key', privateKey } as const;
      await expect(uidWith(credential)).rejects.toMatchObject(refused(/authorized_keys/));
      await authorize(host, publicKey);
      expect(await uidWith(credential)).toBe(0);
    });

    it('names a second factor', async () => {
      const port = await startSshd(host, 'AuthenticationMethods publickey,password');
      await expect(engineFacts({ ...host.target('alice'), port })).rejects.toMatchObject(
        refused(/second one: password/),
      );
    });

    it('connects over IPv6, with or without brackets', async () => {
      for (const address of [host.address6, `[${host.address6}]`]) {
        expect(await engineFacts({ ...host.target(), address })).toMatchObject({ uid: 0 });
      }
    });
  });

  describe('with a certificate', () => {
    async function certified(keyOptions: string[], signingOptions: string) {
      const { privateKey, publicKey } = await sshKeygen(keyOptions);
      await host.writeFile('/root/user.pub', publicKey);
      const certificate = await host.exec(`cd /root
        [ -f ca ] || ssh-keygen -q -t ed25519 -N '' -f ca
        ssh-keygen -q -s ca -I test ${signingOptions} user.pub
        cat user-cert.pub`);
      const port = await startSshd(host, 'TrustedUserCAKeys /root/ca.pub');
      return uidWith({ kind: 'key', privateKey, certificate }, { port });
    }

    it.each(['ed25519', 'ecdsa', 'rsa -b 2048'])('takes one for %s', async (type) => {
      expect(await certified(['-t', ...type.split(' ')], '-n root')).toBe(0);
    });

    it.each([
      ['-n root -V 20200101Z:20200102Z', /expired at 2020-01-02/],
      ['-n web,db', /is for web, db/],
      ['-h', /host certificate/],
    ])('explains one signed with %s', async (options, message) => {
      await expect(certified(['-t', 'ed25519'], options)).rejects.toMatchObject(refused(message));
    });
  });

  describe('with ssh-agent', () => {
    it('tries each of its keys', async () => {
      const folder = await mkdtemp(join(tmpdir(), 'mooring-agent-'));
      const socket = join(folder, 'socket');
      const agent = spawn('ssh-agent', ['-D', '-a', socket], { stdio: 'ignore' });
      onTestFinished(async () => {
        agent.kill();
        await rm(folder, { recursive: true, force: true });
      });
      await expect.poll(() => existsSync(socket), { timeout: 30_000 }).toBe(true);
      vi.stubEnv('SSH_AUTH_SOCK', socket);
      const add = (input: string) =>
        runChecked(['env', `SSH_AUTH_SOCK=${socket}`, 'ssh-add', '-'], { input });

      await add(generateKeyPair('stranger').privateKey);
      await expect(uidWith({ kind: 'agent' })).rejects.toMatchObject(refused(/none of the/));
      await add(host.privateKey);
      expect(await uidWith({ kind: 'agent' })).toBe(0);
    });

    it.each([
      ['', /SSH_AUTH_SOCK is not set/],
      ['/nonexistent/socket', /ssh-agent cannot be used/],
    ])('says when it is absent (%s)', async (socket, message) => {
      vi.stubEnv('SSH_AUTH_SOCK', socket);
      await expect(uidWith({ kind: 'agent' })).rejects.toMatchObject(refused(message));
    });
  });

  describe('with a password', () => {
    const INTERACTIVE = ['PasswordAuthentication no', 'KbdInteractiveAuthentication yes'];
    const asAlice = async (password: string, ...settings: string[]) =>
      uidWith(
        { kind: 'password', password },
        { user: 'alice', port: await startSshd(host, ...settings) },
      );

    it('signs in', async () => {
      expect(await asAlice(LAB_PASSWORD)).toBe(1001);
    });

    it('answers a keyboard-interactive prompt', async () => {
      expect(await asAlice(LAB_PASSWORD, ...INTERACTIVE)).toBe(1001);
    });

    it('tells a wrong password from a host that takes none', async () => {
      await expect(asAlice('wrong')).rejects.toMatchObject(refused(/refused the password/));
      await expect(asAlice(LAB_PASSWORD, 'PasswordAuthentication no')).rejects.toMatchObject(
        refused(/does not accept passwords.*publickey/),
      );
    });

    it('reports a second prompt', async () => {
      await temporarily(
        host,
        "sed -i '1i auth required pam_ftp.so users=alice' /etc/pam.d/sshd",
        'sed -i 1d /etc/pam.d/sshd',
      );
      await expect(asAlice(LAB_PASSWORD, ...INTERACTIVE)).rejects.toMatchObject(
        refused(/The host then asks "Password:"/),
      );
    });

    it('names an expired password, however the host says it', async () => {
      await temporarily(host, 'chage -d 0 alice', 'chage -d 20000 alice');
      for (const settings of [[], INTERACTIVE]) {
        await expect(asAlice(LAB_PASSWORD, ...settings)).rejects.toMatchObject(refused(/expired/));
      }
    });
  });

  describe('host keys', () => {
    it('finds and pins any of them by its fingerprint', async () => {
      await host.exec("ssh-keygen -q -t rsa -b 2048 -N '' -f /etc/ssh/ssh_host_rsa_key");
      const endpoint = { address: host.address, port: await startSshd(host) };
      expect(await scanHostKey(endpoint)).toEqual(host.hostKey);
      for (const type of ['ecdsa', 'rsa']) {
        const listing = await host.exec(`ssh-keygen -l -f /etc/ssh/ssh_host_${type}_key.pub`);
        const hostKey = await matchHostKey(endpoint, listing.split(' ')[1]);
        expect(hostKey.algorithm).toContain(type);
        expect(await scanHostKey(endpoint, hostKey)).toEqual(hostKey);
        expect(await engineFacts({ ...host.target(), ...endpoint, hostKey })).toHaveProperty('uid');
      }
    });

    it('stops when the host has only a key of another type', async () => {
      const port = await startSshd(host, 'HostKey /etc/ssh/ssh_host_ecdsa_key');
      await expect(engineFacts({ ...host.target(), port })).rejects.toMatchObject({
        kind: 'host-key-changed',
        offeredKey: { algorithm: 'ecdsa-sha2-nistp256' },
      });
    });

    it('says when no algorithm is shared', async () => {
      const port = await startSshd(host, 'Ciphers 3des-cbc');
      await expect(scanHostKey({ address: host.address, port })).rejects.toThrow(/no matching/);
    });
  });
});
