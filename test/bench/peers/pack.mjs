// node pack.mjs PEER FOLDER OUT: packs a folder with a rival, on the same job as ours, and prints what it made.
import console from 'node:console';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import process from 'node:process';

const [peer, folder, out] = process.argv.slice(2);
const names = readdirSync(folder, { recursive: true })
  .filter((name) => /\.(png|jpe?g)$/i.test(name))
  .sort();
const readAll = () => names.map((name) => ({ path: name, contents: readFileSync(path.join(folder, name)) }));
const job = {
  textureName: 'atlas',
  width: 4096,
  height: 4096,
  padding: 2,
  allowTrim: true,
  allowRotation: true,
};

/** Each gives its page images, and for each data file an object with a key for each sprite. */
const PEERS = {
  async assetpack() {
    const { packTextures } =
      await import('./node_modules/@assetpack/core/dist/texture-packer/packer/packTextures.js');
    const { textures, jsons } = await packTextures({ ...job, texturesToPack: readAll() });
    return { images: textures.map(({ buffer }) => buffer), frames: jsons.map(({ json }) => json.frames) };
  },
  async spritesmith() {
    const { default: Spritesmith } = await import('spritesmith');
    const src = names.map((name) => path.join(folder, name));
    const { image, coordinates } = await new Promise((resolve, reject) =>
      Spritesmith.run({ src, padding: job.padding }, (error, result) =>
        error ? reject(error) : resolve(result),
      ),
    );
    return { images: [image], frames: [coordinates] };
  },
  async 'free-tex-packer-core'() {
    const { packAsync } = (await import('free-tex-packer-core')).default;
    const files = await packAsync(readAll(), { ...job, detectIdentical: true });
    const ending = (extension) =>
      files.filter(({ name }) => name.endsWith(extension)).map(({ buffer }) => buffer);
    return { images: ending('.png'), frames: ending('.json').map((text) => JSON.parse(text).frames) };
  },
};

const { images, frames } = await PEERS[peer]();
mkdirSync(out, { recursive: true });
images.forEach((image, page) => writeFileSync(path.join(out, `atlas-${page}.png`), image));
frames.forEach((data, page) =>
  writeFileSync(path.join(out, `atlas-${page}.json`), JSON.stringify({ frames: data })),
);
console.log(`${frames.reduce((sum, data) => sum + Object.keys(data).length, 0)} of ${names.length} sprites`);
