export const GREETER = 'Example/Greeter';

/** A command resource whose state is its own version. No file is marked as executable. */
export function greeterFiles(version: string, type = GREETER) {
  const manifest = {
    $schema: 'https://aka.ms/dsc/schemas/v3/bundled/resource/manifest.json',
    type,
    version,
    description: 'Says its version.',
    get: { executable: './greet.sh', input: 'stdin' },
    schema: {
      embedded: {
        type: 'object',
        properties: { said: { type: 'string', pattern: '^v', description: 'What it says.' } },
      },
    },
  };
  return [
    { path: 'greeter/greeter.dsc.resource.json', content: new Blob([JSON.stringify(manifest)]) },
    { path: 'greeter/greet.sh', content: new Blob([`#!/bin/sh\necho '{"said":"v${version}"}'\n`]) },
  ];
}

export const greeting = (said: string, rest: object = {}) => ({
  name: 'greeting',
  type: GREETER,
  properties: { said },
  ...rest,
});
