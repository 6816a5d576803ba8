import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { generateClient } from './generate.mjs';
import { ROOT, runAsScript, runTool } from './support/commands.mjs';
import { fingerprint, sourceFiles } from './support/fingerprint.mjs';
import { installIfNeeded } from './support/install.mjs';

const STAMPS = path.join(ROOT, 'dist/stamps');
const SHARED_INPUTS = ['package-lock.json', 'tsconfig.json', 'scripts/build.mjs'];

/**
 * @typedef {object} Part
 * @property {string} title
 * @property {string} output A file that exists once the part is built.
 * @property {() => string[] | Promise<string[]>} inputs
 * @property {() => unknown} build
 * @property {string[]} [needs]
 */

/** @type {Record<string, Part>} In the order they are built. */
const PARTS = {
  client: {
    title: 'the database client',
    output: 'lib/fleet/generated/client.ts',
    inputs: () => ['prisma/schema'],
    build: generateClient,
  },
  engine: {
    title: 'the engine',
    output: 'dist/engine.cjs',
    inputs: () =>
      ['lib/engine', 'lib/cli', 'package.json', 'scripts/build-engine.mjs']
        .flatMap(sourceFiles)
        .filter((file) => !file.startsWith('lib/engine/generated')),
    build: async () => (await import('./build-engine.mjs')).buildEngine(),
  },
  cli: {
    title: 'the command line and server',
    output: 'dist/cli/main.js',
    inputs: () => ['lib', 'workers', 'package.json'],
    build: buildCommandLine,
    needs: ['client', 'engine'],
  },
  web: {
    title: 'the dashboard (about a minute)',
    output: '.next/BUILD_ID',
    inputs: async () => ['app', 'next.config.js', 'postcss.config.mjs', ...(await webSources())],
    build: buildWeb,
  },
};

/** Plain JavaScript in hundreds of files, which would take most of a command's time to load. */
const BUNDLED = /^(@orpc|ajv|better-auth|commander|diff|semver|string-width|yaml|zod)(\/|$)/;

/** @type {import('esbuild').Plugin} The rest have native parts, or read files of their own. */
const leaveOtherPackagesOut = {
  name: 'leave-other-packages-out',
  setup(bundler) {
    bundler.onResolve({ filter: /^(@\w|\w)/ }, ({ path: name, importer, kind }) => {
      const isBundled =
        kind === 'entry-point' || BUNDLED.test(name) || importer.includes('node_modules');
      return isBundled ? undefined : { external: true };
    });
  },
};

async function buildCommandLine() {
  const esbuild = await import('esbuild');
  rmSync(path.join(ROOT, 'dist/cli'), { recursive: true, force: true });
  await esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: ['lib/cli/main.ts'],
    outdir: 'dist/cli',
    chunkNames: '[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    plugins: [leaveOtherPackagesOut],
    // Bundled CommonJS packages still require Node's own modules.
    banner: {
      js: "import { createRequire as _requireFrom } from 'node:module'; const require = _requireFrom(import.meta.url);",
    },
    logLevel: 'warning',
  });
}

/** The files that the pages really import, so that a change to the server rebuilds no page. */
async function webSources() {
  const esbuild = await import('esbuild');
  const { metafile } = await esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: ['app', 'components', 'proxy.ts']
      .flatMap(sourceFiles)
      .filter((file) => /\.tsx?$/.test(file)),
    outdir: 'unused',
    write: false,
    metafile: true,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    loader: { '.css': 'empty', '.svg': 'empty', '.png': 'empty' },
    logLevel: 'silent',
  });
  return Object.keys(metafile.inputs);
}

function buildWeb() {
  runTool('next', ['build'], {
    quiet: true,
    env: { NODE_ENV: 'production', NEXT_TELEMETRY_DISABLED: '1' },
  });
}

/**
 * Builds the named parts, or all of them, skipping each whose inputs have not changed.
 * @param {string[]} [names]
 */
export async function build(names = []) {
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`No part "${unknown}". Parts: ${Object.keys(PARTS).join(', ')}.`);
  installIfNeeded();
  const wanted = names.flatMap((name) => [name, ...(PARTS[name]?.needs ?? [])]);

  for (const [name, part] of Object.entries(PARTS)) {
    if (wanted.length > 0 && !wanted.includes(name)) continue;
    const stamp = path.join(STAMPS, name);
    const current = fingerprint([...SHARED_INPUTS, ...(await part.inputs())]);
    const built = existsSync(stamp) && existsSync(path.join(ROOT, part.output));
    if (built && readFileSync(stamp, 'utf8') === current) continue;

    console.error(`Building ${part.title}…`);
    rmSync(stamp, { force: true });
    await part.build();
    mkdirSync(STAMPS, { recursive: true });
    writeFileSync(stamp, current);
  }
  // Its helper process would otherwise stay for as long as the server that follows.
  await (await import('esbuild')).stop();
}

await runAsScript(import.meta, build);
