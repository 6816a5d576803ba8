import { EXIT } from './exit-code';

/** Takes commander's arguments and options, and may resolve to an exit code. */
type Action = (...args: never[]) => Promise<number> | Promise<void>;

/** An action whose module loads only when its command is the one that runs. */
export function lazy<Name extends string>(
  load: () => Promise<NoInfer<Record<Name, Action>>>,
  name: Name,
) {
  return async (...args: unknown[]): Promise<void> => {
    const action: Action = (await load())[name];
    const code = await action(...(args as never[]));
    process.exitCode = typeof code === 'number' ? code : EXIT.ok;
  };
}
