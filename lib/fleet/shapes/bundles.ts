import { z } from 'zod';
import { assetFiles } from './assets';
import { displayName, line, timestamp } from './common';

export const bundleVersion = z.object({
  name: displayName,
  version: line(100).describe('A semantic version, such as `1.2.0`.'),
});
export type BundleVersion = z.infer<typeof bundleVersion>;

export const newBundle = bundleVersion.extend({ files: assetFiles });
export type NewBundle = z.infer<typeof newBundle>;

export const bundle = z.object({
  name: z.string(),
  version: z.string(),
  author: z.string(),
  createdAt: timestamp,
  files: z.int(),
  size: z.int(),
  resources: z.array(z.object({ type: z.string(), version: z.string(), description: z.string() })),
  usedBy: z.array(z.string()).describe('The configurations whose hosts are given this version.'),
});
export type BundleView = z.infer<typeof bundle>;
