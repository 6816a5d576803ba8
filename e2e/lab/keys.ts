import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runChecked } from './process';

export interface KeyPair {
  privateKey: string;
  publicKey: string;
}

/** A key pair from OpenSSH's own generator, which is given `options`. */
export async function sshKeygen(options = ['-t', 'ed25519']): Promise<KeyPair> {
  const folder = await mkdtemp(join(tmpdir(), 'mooring-key-'));
  try {
    const file = join(folder, 'key');
    await runChecked(['ssh-keygen', '-q', '-N', '', '-C', 'lab', '-f', file, ...options]);
    return {
      privateKey: await readFile(file, 'utf8'),
      publicKey: (await readFile(`${file}.pub`, 'utf8')).trim(),
    };
  } finally {
    await rm(folder, { recursive: true });
  }
}
