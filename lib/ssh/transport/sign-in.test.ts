import { once } from 'node:events';
import ssh2 from 'ssh2';
import { describe, expect, it, onTestFinished } from 'vitest';
import { generateKeyPair } from '@/lib/ssh/keys/private-key';
import { connect } from './connect';

/** Signs in to a server that asks one question and takes any answer, which it adds to `answers`. */
async function signIn(prompt: string, answers: string[], pinned?: string) {
  const { privateKey, fingerprint } = generateKeyPair('');
  const server = new ssh2.Server({ hostKeys: [privateKey] }, (client) => {
    client.on('error', () => undefined);
    client.on('authentication', (context) => {
      if (context.method === 'password' && pinned) answers.push(context.password);
      if (context.method !== 'keyboard-interactive')
        return context.reject(['keyboard-interactive']);
      context.prompt([{ prompt, echo: false }], (given) => {
        if (Array.isArray(given)) answers.push(...given);
        context.accept();
      });
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const connection = await connect({
    address: '127.0.0.1',
    port: server.address().port,
    user: 'ops',
    credential: { kind: 'password', password: 'sesame' },
    hostKey: { algorithm: 'ssh-ed25519', fingerprint: pinned ?? fingerprint },
  });
  connection.close();
}

describe('a password', () => {
  it.each(['Password for new@code.example:', 'Passwort: '])('answers "%s"', async (prompt) => {
    const answers = [];
    await signIn(prompt, answers);
    expect(answers).toEqual(['sesame']);
  });

  it.each(['Verification code:', 'One-time password (OATH):'])(
    'is kept from "%s"',
    async (prompt) => {
      const answers = [];
      await expect(signIn(prompt, answers)).rejects.toThrow(`The host asks "${prompt}"`);
      expect(answers).toEqual([]);
    },
  );

  it('is kept from a host with another key', async () => {
    const answers = [];
    await expect(signIn('Password:', answers, 'SHA256:other')).rejects.toThrow('host key');
    expect(answers).toEqual([]);
  });
});
