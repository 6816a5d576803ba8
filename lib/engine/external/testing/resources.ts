/** A method that runs shell text in the manifest's folder. Further `args` arrive as $1 and on. */
export function sh(script: string, more: { args?: unknown[]; [key: string]: unknown } = {}) {
  return {
    executable: 'sh',
    input: 'stdin',
    ...more,
    args: ['-c', script, 'sh', ...(more.args ?? [])],
  };
}

export const prints = (...values: unknown[]) =>
  `printf '%s\\n' ${values.map((value) => `'${JSON.stringify(value)}'`).join(' ')}`;

export function manifest(type: string, fields: object) {
  return {
    $schema: 'any',
    type,
    version: '1.0.0',
    schema: { embedded: { type: 'object' } },
    ...fields,
  };
}

/** A resource whose state is the file `now`. It lists each operation in the file `calls`. */
export const STORED = {
  get: sh('echo get >>calls; cat now'),
  set: sh('echo set >>calls; cat >now'),
};
