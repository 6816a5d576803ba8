import { z } from 'zod';
import { displayName, jsonObject, line, selector } from './common';
import { mode } from './configurations';
import { credentialChoice } from './credentials';
import { secretInput } from './variables';

const place = z.object({ file: z.string(), line: z.int() });

export const classicImportInput = z.object({
  files: z
    .array(z.object({ name: line(1024).min(1), text: z.string() }))
    .min(1)
    .max(20_000),
  data: line(1024).optional().describe('The name of the file to use as configuration data.'),
  parameters: jsonObject.default({}),
  keepTypes: z.boolean().default(false),
  dryRun: z.boolean().default(false),
  monitorOnly: z.boolean().default(false).describe('Whatever mode the files ask for.'),
  configurations: z
    .array(z.object({ key: z.string(), name: displayName.optional(), target: selector.optional() }))
    .default([])
    .describe(
      'Other names and targets, by the keys of a dry run. An empty target assigns nothing.',
    ),
  secrets: z
    .array(secretInput.omit({ environment: true }))
    .default([])
    .describe('Values in place of those in the files, or of those that are stored.'),
  user: line(255).min(1, 'must not be empty').optional().describe('For new hosts.'),
  credential: credentialChoice.optional().describe('For new hosts; by default a generated key.'),
  sudo: z.boolean().optional().describe('For new hosts.'),
});
export type ClassicImportInput = z.infer<typeof classicImportInput>;

const action = z.enum(['add', 'update', 'unchanged']);

export const classicImportResult = z.object({
  imported: z.boolean().describe('False for a dry run, and when any problem is an error.'),
  configurations: z.array(
    z.object({
      key: z.string(),
      name: z.string(),
      action,
      nodes: z.array(z.string()).describe('Nodes with the same document share a configuration.'),
      target: z.string(),
      mode,
      intervalSeconds: z.int(),
      allowReboot: z.boolean(),
      document: z.string(),
      parameters: z.array(z.string()),
      instances: z.array(z.object({ line: z.int(), source: place })),
    }),
  ),
  hosts: z.array(
    z.object({ name: z.string(), action, tags: z.array(z.string()), variables: z.int() }),
  ),
  secrets: z.array(
    z.object({ name: z.string(), action: z.enum(['add', 'update', 'keep', 'missing']) }),
  ),
  problems: z.array(place.extend({ severity: z.enum(['error', 'warning']), message: z.string() })),
});
export type ClassicImportResult = z.infer<typeof classicImportResult>;
