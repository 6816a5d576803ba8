import pino from 'pino';

const wanted = process.env.MOORING_LOG_LEVEL?.toLowerCase() ?? '';

/** JSON lines on standard error, which leaves standard output to the commands. */
export const log = pino(
  {
    level: wanted === 'silent' || wanted in pino.levels.values ? wanted : 'info',
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  },
  process.stderr,
);
