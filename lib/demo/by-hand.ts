import fs from 'node:fs';
import path from 'node:path';
import { hostRoot } from './folder';

const STOCK_SSHD_CONFIG = `# The system-wide settings of the SSH server.
Port 22
PermitRootLogin prohibit-password
PasswordAuthentication yes
KbdInteractiveAuthentication no
UsePAM yes
X11Forwarding no
Subsystem sftp /usr/lib/openssh/sftp-server
`;

const OS_RELEASE = `PRETTY_NAME="Debian GNU/Linux 13 (sandbox)"
ID=debian
VERSION_ID="13"
`;

/** What a person does at a host's shell, behind Mooring's back. */
export class Shell {
  readonly #root: string;
  readonly #host: string;

  constructor(folder: string, host: string) {
    this.#root = hostRoot(folder, host);
    this.#host = host;
  }

  /** The little that a fresh system has before Mooring first sees it. */
  install(): void {
    fs.mkdirSync(this.#path('/etc/ssh'), { recursive: true });
    this.write('/etc/ssh/sshd_config', STOCK_SSHD_CONFIG);
    this.write('/etc/os-release', OS_RELEASE);
    this.write('/etc/hostname', `${this.#host}\n`);
  }

  write(file: string, text: string): void {
    fs.writeFileSync(this.#path(file), text);
  }

  /** Replaces each text with the one that it maps to. */
  edit(file: string, replacements: Record<string, string>): void {
    let text = fs.readFileSync(this.#path(file), 'utf8');
    for (const [from, to] of Object.entries(replacements)) {
      if (!text.includes(from)) throw new Error(`${this.#path(file)} does not hold "${from}".`);
      text = text.replace(from, to);
    }
    this.write(file, text);
  }

  chmod(file: string, mode: number): void {
    fs.chmodSync(this.#path(file), mode);
  }

  remove(file: string): void {
    fs.rmSync(this.#path(file));
  }

  relink(link: string, target: string): void {
    this.remove(link);
    fs.symlinkSync(target, this.#path(link));
  }

  #path(file: string): string {
    return path.join(this.#root, file);
  }
}
