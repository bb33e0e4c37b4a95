/** Draws the sample project's sprites and the extension's icon. */
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { ACTORS } from './actors';
import { ITEMS } from './items';
import { drawing, INK, moved, PALETTE, rect, type Drawing } from './shapes';
import { WORLD } from './world';

const SPRITES = 'media/sample/sprites';

const ICON = drawing(
  256,
  256,
  rect(0, 0, 256, 256, 44, INK),
  rect(24, 24, 124, 140, 16, PALETTE.blue[1]) + moved('translate(11 4) scale(1.5)', ACTORS['fox/run_2'].body),
  rect(156, 24, 76, 76, 16, PALETTE.violet[1]) +
    moved('translate(158 26) scale(1.5)', ITEMS['coin/spin_1'].body),
  rect(156, 108, 76, 124, 16, PALETTE.gold[1]) +
    moved('translate(175 112) scale(1.2)', ITEMS['items/sword'].body),
  rect(24, 172, 58, 60, 16, PALETTE.green[1]) + rect(90, 172, 58, 60, 16, PALETTE.red[1]),
);

function save(file: string, { width, height, body }: Drawing): void {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${body}</svg>`;
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, new Resvg(svg).render().asPng());
}

async function main(): Promise<void> {
  await initWasm(readFileSync('node_modules/@resvg/resvg-wasm/index_bg.wasm'));
  rmSync(SPRITES, { recursive: true, force: true });
  for (const [name, sprite] of Object.entries({ ...ACTORS, ...ITEMS, ...WORLD }))
    save(`${SPRITES}/${name}.png`, sprite);
  save('media/icon.png', ICON);
}

void main();
