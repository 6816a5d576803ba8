// A backup is gzipped JSON, one value to a line: a manifest, then for each table a heading and its
// rows as PostgreSQL's own text, then a closing line. Every later release must be able to read it.
import { z } from 'zod';

export const FORMAT = { format: 'mooring-backup', version: 1 } as const;

export const manifest = z.object({
  format: z.literal(FORMAT.format),
  version: z.int(),
  createdAt: z.iso.datetime(),
  migrations: z.array(z.object({ name: z.string(), checksum: z.string() })),
  /** Recognises the encryption key. Null if no server ever ran on the database. */
  keyCheck: z.string().nullable(),
  /** The key itself, in base64, unless it was left out. */
  key: z.string().optional(),
});
export type Manifest = z.infer<typeof manifest>;

const row = z.array(z.string().nullable());
export type Row = z.infer<typeof row>;

export const entry = z.union([
  row,
  z.object({ table: z.string(), columns: z.array(z.string()) }),
  z.object({ rows: z.int(), sequences: z.record(z.string(), z.string()) }),
]);
export type Entry = z.infer<typeof entry>;
