// Builds the lab's image ahead of the tests: node e2e/lab/prepare.mjs [PACKAGE...]
import { prepareImage } from './image.mjs';
import { labUnavailableReason } from './requirements.mjs';

const reason = labUnavailableReason();
if (reason) {
  console.error(`Cannot build the image: ${reason}.`);
  process.exit(1);
}
console.log('Preparing the lab image. The first time takes about two minutes.');
const [image] = await prepareImage(process.argv.slice(2));
console.log(`The lab image is ready in ${image}.`);
