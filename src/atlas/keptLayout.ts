/** `keepLayout`'s file: where each sprite was, one to a line, so that it merges and reads well in a diff. */
import { existsSync, readFileSync } from 'node:fs';
import * as z from 'zod/mini';
import { MARK, type DataFile } from '../formats/files';
import type { Manifest } from '../manifest/manifest';
import { labelOf } from '../manifest/paths';
import type { Finding } from '../manifest/problem';
import { decodeText } from '../manifest/text';
import type { KeptLayout } from '../packing/types';
import type { Sheet } from '../formats/description';
import type { Frame } from './frames';
import type { Sprite } from './load';
import { outputOf } from './output/location';
import { attempt } from './systemErrors';

const VERSION = 1;
export const KEPT_LAYOUT_SUFFIX = '.layout.json';

const count = z.int().check(z.gte(0));
const keptScale = z.object({
  scale: z.number(),
  pages: z.array(z.tuple([count, count])),
  /** Name, page, x, y, width, height, rotated. */
  sprites: z.array(z.tuple([z.string(), count, count, count, count, count, z.boolean()])),
});
const keptFile = z.object({ version: z.literal(VERSION), scales: z.array(keptScale) });

export type KeptScale = z.infer<typeof keptScale>;

export const keptLayoutPath = (manifest: Manifest) => outputOf(manifest).base + KEPT_LAYOUT_SUFFIX;

export function readKeptLayout(manifest: Manifest): { scales: KeptScale[]; findings: Finding[] } {
  const file = keptLayoutPath(manifest);
  if (!existsSync(file)) return { scales: [], findings: [] };
  const json = attempt((): unknown => JSON.parse(decodeText(readFileSync(file))));
  const { data } = z.safeParse(keptFile, json);
  if (data) return { scales: data.scales, findings: [] };
  const isNewer = z.safeParse(z.object({ version: z.int().check(z.gt(VERSION)) }), json).success;
  const cause = isNewer
    ? 'is from a newer Atlas Packer. Update it'
    : 'cannot be read as a kept layout; it may hold a merge conflict. Restore it';
  const message = `${labelOf(manifest.folder, file)} ${cause}, or start afresh with Repack (--repack).`;
  return {
    scales: [],
    findings: [{ severity: 'error', code: 'bad-kept-layout', message, path: ['keepLayout'], subject: file }],
  };
}

/** A frame keeps the place of any of its sprites that still has the same size. */
export function placesToKeep(
  kept: KeptScale,
  sprites: readonly Sprite[],
  frames: readonly Frame[],
): KeptLayout {
  const byName = new Map(kept.sprites.map(([name, ...place]) => [name, place]));
  const places = frames.map(({ rect, sprites: shown }) => {
    for (const index of shown) {
      const place = byName.get(sprites[index].source.name);
      if (!place) continue;
      const [bin, x, y, width, height, rotated] = place;
      if (width === rect.width && height === rect.height && bin < kept.pages.length)
        return { bin, x, y, rotated };
    }
  });
  return { bins: kept.pages.map(([width, height]) => ({ width, height })), places };
}

export function writeKeptLayout(sheets: readonly Sheet[]): DataFile {
  const scales = sheets.map(({ scale, pages }) => {
    const sprites = pages
      .flatMap((page) => page.sprites)
      .map(
        ({ name, page, x, y, width, height, rotated }) =>
          `      ${JSON.stringify([name, page, x, y, width, height, rotated])}`,
      );
    const sizes = JSON.stringify(pages.map(({ width, height }) => [width, height]));
    return `    { "scale": ${scale}, "pages": ${sizes}, "sprites": [\n${sprites.join(',\n')}\n    ] }`;
  });
  const text = `{\n  "about": "${MARK}. Each sprite is: name, page, x, y, width, height, rotated.",\n  "version": ${VERSION},\n  "scales": [\n${scales.join(',\n')}\n  ]\n}\n`;
  return { path: sheets[0].name + KEPT_LAYOUT_SUFFIX, text };
}
