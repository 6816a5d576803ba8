export const idOf = (type: string, name: string) => `[resourceId('${type}', '${name}')]`;

export function instance(type: string, name: string, properties?: object, more: object = {}) {
  return { type, name, properties, ...more };
}

export const echo = (name: string, output: unknown, more?: object) =>
  instance('Microsoft.DSC.Debug/Echo', name, { output }, more);

export const file = (name: string, properties: object, more?: object) =>
  instance('Mooring/File', name, properties, more);

export const group = (name: string, resources: object[], more?: object) =>
  instance('Microsoft.DSC/Group', name, { resources }, more);

export const after = (...others: { type: string; name: string }[]) => ({
  dependsOn: others.map(({ type, name }) => idOf(type, name)),
});

/** Text is a whole document, and an array is its instances. */
export function documentText(document: string | object): string {
  if (typeof document === 'string') return document;
  const body = Array.isArray(document) ? { resources: document } : document;
  return JSON.stringify({ $schema: 'any', ...body }, null, 2);
}
