import type { Provider } from './builtin';

/**
 * Keeps a name that this platform's tools could misread away from them. The schema cannot, since
 * it is the same for every platform. Whatever changes an instance has read it first.
 */
export function withCheckedNames<Properties extends { name: string }>(
  thing: string,
  pattern: RegExp,
  provider: Provider<Properties>,
): Provider<Properties> {
  const isValid = ({ name }: Properties) => pattern.test(name);
  const check = (properties: Properties) => {
    if (isValid(properties)) return;
    throw new Error(`"${properties.name}" is not a valid name for a ${thing} on this host.`);
  };
  const { capture } = provider;
  return {
    ...provider,
    async read(properties, context, peers) {
      check(properties);
      // Providers read all their peers in one command.
      return provider.read(
        properties,
        context,
        peers.every(isValid) ? peers : peers.filter(isValid),
      );
    },
    ...(capture && {
      async capture(identity, context) {
        check(identity);
        return capture(identity, context);
      },
    }),
  };
}
