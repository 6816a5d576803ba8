import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT, run } from './commands.mjs';

const OLDEST_NODE = { major: 20, minor: 19 };

/** @param {string} file */
const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

/**
 * Whether every package of the lock file is installed at its version.
 * @param {string} root
 */
export function matchesLockFile(root) {
  /** @type {Record<string, { version?: string, optional?: boolean, devOptional?: boolean }>} */
  const packages = readJson(path.join(root, 'package-lock.json')).packages;
  // npm writes this file last, so an interrupted install lacks it.
  if (!existsSync(path.join(root, 'node_modules/.package-lock.json'))) return false;
  return Object.entries(packages).every(([folder, locked]) => {
    if (folder === '') return true;
    const manifest = path.join(root, folder, 'package.json');
    // Optional packages are mostly other platforms' binaries.
    if (!existsSync(manifest)) return locked.optional === true;
    return readJson(manifest).version?.replace(/^v/, '') === locked.version;
  });
}

export function installIfNeeded() {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major < OLDEST_NODE.major || (major === OLDEST_NODE.major && minor < OLDEST_NODE.minor)) {
    const needed = `${OLDEST_NODE.major}.${OLDEST_NODE.minor}`;
    throw new Error(`Mooring needs Node ${needed} or newer; this is ${process.versions.node}.`);
  }
  if (matchesLockFile(ROOT)) return;
  console.error('Installing packages (about a minute)…');
  try {
    install('--prefer-offline');
  } catch {
    // npm's cache may hold a package's list of versions from before the locked one.
    install('--prefer-online');
  }
}

/** @param {string} cacheUse */
function install(cacheUse) {
  // The build needs the development packages, whatever NODE_ENV says.
  run('npm', ['ci', cacheUse, '--include=dev', '--global=false', '--no-audit', '--no-fund'], {
    quiet: true,
    env: {
      // Keeps Prisma's install script from downloading an engine that is never used.
      PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
      // For 50,000 small files, more threads only add handovers.
      UV_THREADPOOL_SIZE: '1',
      // For node-gyp, which builds ssh2's native parts.
      JOBS: 'max',
      NODE_OPTIONS: `--max-semi-space-size=64 ${process.env.NODE_OPTIONS ?? ''}`,
    },
  });
}
