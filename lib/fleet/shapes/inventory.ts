import { z } from 'zod';
import { displayName, jsonObject, label, line, selector } from './common';
import { credentialChoice, sshPassword } from './credentials';
import { fingerprint, hostSummary } from './hosts';

export const inventoryImport = z
  .object({
    files: z
      .array(z.object({ name: line(1024), text: z.string() }))
      .min(1)
      .max(20_000),
    dryRun: z.boolean().default(false),
    user: line(255).min(1, 'must not be empty').optional(),
    credential: credentialChoice.optional(),
    keyFiles: z
      .record(z.string(), z.string().max(64 * 1024))
      .default({})
      .describe('Private keys, under the paths by which the inventory names them.'),
    sudo: z.boolean().optional(),
    sudoPassword: sshPassword.optional(),
    environment: label.optional(),
    tags: z.array(label).max(200).default([]).describe('Added to every host.'),
  })
  .describe('Settings count for the hosts of which the files say nothing else.');
export type InventoryImport = z.infer<typeof inventoryImport>;

export const importedHost = hostSummary
  .pick({ name: true, address: true, port: true, user: true, tags: true, status: true })
  .extend({
    action: z.enum(['add', 'update', 'unchanged']),
    changes: z.array(z.string()).describe('The settings that an update changes.'),
    jump: z.string().nullable(),
    environment: z.string().nullable(),
    credential: z.string(),
    keyConfirmed: z.boolean(),
  });
export type ImportedHost = z.infer<typeof importedHost>;

export const importResult = z.object({
  imported: z.boolean().describe('False for a dry run, and when any problem is an error.'),
  hosts: z.array(importedHost),
  tagVariables: z.record(z.string(), jsonObject),
  keyFiles: z.array(z.string()).describe('The paths of the private keys that the files name.'),
  problems: z.array(
    z.object({
      file: z.string(),
      line: z.int(),
      severity: z.enum(['error', 'warning']),
      message: z.string(),
    }),
  ),
});
export type ImportResult = z.infer<typeof importResult>;

export const unconfirmedQuery = z.object({ target: selector.optional() });
export type UnconfirmedQuery = z.infer<typeof unconfirmedQuery>;

export const unconfirmedHost = z.object({ name: z.string(), address: z.string(), port: z.int() });
export type UnconfirmedHost = z.infer<typeof unconfirmedHost>;

export const scannedHost = unconfirmedHost.extend({
  key: z.object({ algorithm: z.string(), fingerprint: z.string() }).nullable(),
  error: z.string().nullable(),
});
export type ScannedHost = z.infer<typeof scannedHost>;

export const keyConfirmation = z.object({
  keys: z
    .array(z.object({ name: displayName, algorithm: line(100).optional(), fingerprint }))
    .max(100_000),
});
export type KeyConfirmation = z.infer<typeof keyConfirmation>;
