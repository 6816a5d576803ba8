import { z } from 'zod';
import * as asset from '@/lib/fleet/shapes/assets';
import * as bundle from '@/lib/fleet/shapes/bundles';
import { done } from '@/lib/fleet/shapes/common';
import { route } from './route';

export const assets = {
  offer: route('POST', '/assets/offers', 'Start or resume uploads, and learn which chunks to send')
    .input(asset.offer)
    .output(z.array(asset.wantedChunks)),
  upload: route('PUT', '/assets/{sha256}/chunks/{index}', 'Upload a chunk of offered content')
    .input(asset.chunkPlace.extend(asset.chunkData.shape))
    .output(done),
  download: route('GET', '/assets/{sha256}/chunks/{index}', 'Download a chunk')
    .input(asset.chunkPlace)
    .output(asset.chunkData),
};

export const bundles = {
  list: route('GET', '/bundles', 'List bundles of command resources').output(
    z.array(bundle.bundle),
  ),
  save: route('PUT', '/bundles/{name}/{version}', 'Save uploaded files as a version of a bundle')
    .input(bundle.newBundle)
    .output(bundle.bundle),
  remove: route('DELETE', '/bundles/{name}/{version}', 'Remove a version of a bundle')
    .input(bundle.bundleVersion)
    .output(done),
};
