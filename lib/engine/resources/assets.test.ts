import { expect, it } from 'vitest';
import { assetsNamedBy } from './assets';

const files = (...sources) =>
  sources.map((source) => ({ type: 'Mooring/File', properties: { source } }));

it('lists each asset once, and nothing that is not one', () => {
  const others = files('/etc/a', 'C:\\a', 'https://example.com/a', "[parameters('a')]");
  const folder = { type: 'mooring/directory', properties: { source: 'site/' } };
  const script = { type: 'Mooring/Script', properties: { source: 'x' } };
  const instances = [...files('./a', 'a', 'b\\c', 'site/x/y'), ...others, folder, script];
  expect(assetsNamedBy(instances)).toEqual(['a', 'b/c', 'site']);
});

it('refuses an asset outside the folder', () => {
  expect(() => assetsNamedBy(files('a/../../b'))).toThrow("outside the document's folder");
});
