import { createHash, randomBytes } from 'node:crypto';

const DAY_MS = 86_400_000;

export const inDays = (days: number) => new Date(Date.now() + days * DAY_MS);

/** Hex, so that a double click selects all of it and no tool takes it for a flag. */
export const newSecret = () => randomBytes(32).toString('hex');

/** Only this is stored. A secret of 256 random bits needs no slow hash. */
export const hashOf = (secret: string) => createHash('sha256').update(secret).digest('hex');
