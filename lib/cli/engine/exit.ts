/** The exit codes of dsc. */
export const EXIT = {
  success: 0,
  badArguments: 1,
  failure: 2,
  usage: 2,
  badInput: 4,
  interrupted: 6,
  unknownResource: 7,
} as const;

/** Ends a command with a message and an exit code. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly exitCode: number,
  ) {
    super(message);
  }
}
