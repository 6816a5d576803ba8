import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';
import { Ajv2020 } from 'ajv/dist/2020.js';
import standaloneCode from 'ajv/dist/standalone/index.js';
import { build } from 'esbuild';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** @type {import('esbuild').BuildOptions} */
const COMMON = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  write: false,
  // Its default build requires its parts in a way that a bundler cannot follow.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  logLevel: 'error',
  // Node sets up its loader of ES modules at the first import(), which takes several milliseconds.
  supported: { 'dynamic-import': false },
};

/**
 * @param {import('esbuild').BuildOptions} options
 * @returns {Promise<string>}
 */
async function bundle(options) {
  const { outputFiles } = await build({ ...COMMON, ...options });
  return outputFiles?.[0]?.text ?? '';
}

/** @returns {Promise<Record<string, string>>} The code of a validator for each of the engine's schemas. */
async function compileValidators() {
  const contents = `
    export { ownSchemas } from '@/lib/engine/schema/catalog';
    export { OWN_SCHEMA_OPTIONS } from '@/lib/engine/schema/compile';`;
  const code = await bundle({ stdin: { contents, resolveDir: ROOT }, external: ['ajv'] });
  const loaded = { exports: { ownSchemas: () => ({}), OWN_SCHEMA_OPTIONS: {} } };
  compileFunction(code, ['module', 'require'])(loaded, createRequire(import.meta.url));

  const { ownSchemas, OWN_SCHEMA_OPTIONS } = loaded.exports;
  const ajv = new Ajv2020({ ...OWN_SCHEMA_OPTIONS, code: { source: true } });
  return Object.fromEntries(
    Object.entries(ownSchemas()).map(([name, schema]) => [
      name,
      standaloneCode(ajv, ajv.compile(schema)),
    ]),
  );
}

/**
 * V8 checks the syntax of a whole file at start-up, but skips a string five times as fast. So large
 * code that few runs need is kept as a string, and compiled when it is first required.
 * @param {string} contents A CommonJS module.
 */
async function deferred(contents) {
  const code = await bundle({ stdin: { contents, resolveDir: ROOT }, minify: true });
  const compiled = `require('node:vm').compileFunction(${JSON.stringify(code)}, ['module', 'require'])`;
  return { contents: `${compiled}(module, require);` };
}

/**
 * Puts the validators in place of the empty `precompiled.ts`, each as a module loaded on demand.
 * @param {Record<string, string>} validators
 * @returns {import('esbuild').Plugin}
 */
function precompiledValidators(validators) {
  const loaders = Object.keys(validators).map(
    (name) => `'${name}': () => require('validator:${name}')`,
  );
  return {
    name: 'precompiled-validators',
    setup({ onLoad, onResolve }) {
      onLoad({ filter: /engine[\\/]schema[\\/]precompiled\.ts$/ }, () => ({
        contents: `export const PRECOMPILED = { ${loaders.join(',')} };`,
      }));
      onResolve({ filter: /^validator:/ }, ({ path: name }) => ({
        path: name.slice('validator:'.length),
        namespace: 'validator',
      }));
      onLoad({ filter: /./, namespace: 'validator' }, ({ path: name }) =>
        deferred(validators[name] ?? ''),
      );
    },
  };
}

/**
 * @param {string} name
 * @param {string[]} entries The modules of the package that the engine imports. They share one copy.
 * @returns {import('esbuild').Plugin}
 */
function deferredPackage(name, entries) {
  const namespace = `deferred-${name}`;
  const loaders = entries.map((entry) => `'${entry}': () => require('${entry}')`);
  return {
    name: namespace,
    setup({ onLoad, onResolve }) {
      onResolve({ filter: new RegExp(`^${name}`) }, ({ path: entry }) =>
        entries.includes(entry) || entry === `${name}:all` ? { path: entry, namespace } : undefined,
      );
      onLoad({ filter: /./, namespace }, ({ path: entry }) =>
        entries.includes(entry)
          ? { contents: `module.exports = require('${name}:all')['${entry}']();` }
          : deferred(`module.exports = { ${loaders.join(',')} };`),
      );
    },
  };
}

/**
 * Builds the engine as one file, which runs on every host and behind the local commands.
 * @param {string} [outfile]
 */
export async function buildEngine(outfile = path.join(ROOT, 'dist/engine.cjs')) {
  const { version } = JSON.parse(await readFile(path.join(ROOT, 'package.json'), 'utf8'));
  const code = await bundle({
    entryPoints: ['lib/cli/engine/main.ts'],
    minify: true,
    define: { 'process.env.MOORING_ENGINE_VERSION': JSON.stringify(version) },
    plugins: [
      precompiledValidators(await compileValidators()),
      deferredPackage('yaml', ['yaml']),
      deferredPackage('ajv', ['ajv', 'ajv/dist/2019.js', 'ajv/dist/2020.js']),
    ],
    footer: {
      js: 'if (require.main === module) module.exports.main(process.argv.slice(2)).then(process.exit);',
    },
  });
  // A running server may be reading the old file.
  const temporary = `${outfile}.${process.pid}.tmp`;
  await mkdir(path.dirname(outfile), { recursive: true });
  await writeFile(temporary, code);
  await rename(temporary, outfile);
  return outfile;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildEngine();
