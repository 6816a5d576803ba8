import nextVitals from 'eslint-config-next/core-web-vitals';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.ts', '**/*.test.tsx', '**/testing/**', 'e2e/**'];

/** Text and JSON helpers with no side effects, which every layer may use. */
const PURE = ['lib/engine/json', 'lib/engine/text'];
const ENGINE_TYPES = [...PURE, 'lib/engine/protocol'];
const API_CLIENT = ['lib/api/client', 'lib/api/types'];

/** For each folder, the other parts of the project that it may import. */
const LAYERS = {
  'lib/engine': [],
  'lib/ssh': ENGINE_TYPES,
  'lib/importers': [...ENGINE_TYPES, 'lib/engine/document'],
  'lib/fleet': [...ENGINE_TYPES, 'lib/engine/authoring', 'lib/ssh', 'lib/importers'],
  'lib/api': [...PURE, 'lib/fleet'],
  'lib/server': [...PURE, 'lib/fleet', 'lib/api/http', 'workers'],
  'lib/demo': [...PURE, 'lib/api', 'lib/fleet', 'lib/server', 'lib/ssh'],
  'lib/cli': [
    'package.json',
    'lib/engine',
    'lib/importers',
    'lib/server',
    'lib/demo',
    ...API_CLIENT,
  ],
  workers: ['lib/fleet'],
  components: [...PURE, ...API_CLIENT],
  app: [...PURE, ...API_CLIENT, 'components'],
  'app/api': ['lib/api'],
  'proxy.ts': ['lib/api'],
};

const TOP_LEVEL = 'app|components|lib|workers|scripts|e2e';

function layerRule([layer, allowed]) {
  const reachable = [layer, ...allowed].join('|');
  const message = `${layer} may import only: ${[layer, ...allowed].join(', ')}.`;
  const patterns = [
    { regex: `^@/(?!(${reachable})(/|$))`, message },
    // Relative paths must not become a way around the rule above.
    { regex: '^\\.\\./', message: 'Import from another folder with "@/".' },
    { regex: `^\\./(${TOP_LEVEL})/`, message: 'Import from another folder with "@/".' },
  ];
  if (layer !== 'lib/fleet') {
    patterns.push({ regex: '^@prisma/|/fleet/generated', message: 'Only lib/fleet uses Prisma.' });
  }
  const lazyImport = `ImportExpression[source.value=/^@\\u002F(?!(${reachable.replaceAll('/', '\\u002F')})(\\u002F|$))/]`;
  return {
    files: [layer.endsWith('.ts') ? layer : `${layer}/**`],
    ignores: TESTS,
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', { selector: lazyImport, message }],
    },
  };
}

export default defineConfig(
  globalIgnores([
    '.next',
    '.mooring*',
    'dist',
    'next-env.d.ts',
    '**/generated',
    'test-results',
    'playwright-report',
  ]),
  nextVitals.map((config) =>
    config.rules ? { ...config, files: ['app/**/*.{ts,tsx}', 'components/**/*.{ts,tsx}'] } : config,
  ),
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  { files: TESTS, rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  Object.entries(LAYERS).map(layerRule),
);
