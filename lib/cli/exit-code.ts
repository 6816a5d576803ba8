export const EXIT = { ok: 0, failure: 1, differences: 2 } as const;
