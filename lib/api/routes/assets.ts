import { getChunk, offerContents, storeChunk } from '@/lib/fleet/assets/uploads';
import { listBundles, removeBundle, saveBundle } from '@/lib/fleet/bundles/bundles';
import { api, call, perform } from './base';

export const assets = {
  offer: api.assets.offer.handler(call(offerContents)),
  upload: api.assets.upload.handler(perform(storeChunk)),
  download: api.assets.download.handler(call(getChunk)),
};

export const bundles = {
  list: api.bundles.list.handler(call(listBundles)),
  save: api.bundles.save.handler(call(saveBundle)),
  remove: api.bundles.remove.handler(perform(removeBundle)),
};
