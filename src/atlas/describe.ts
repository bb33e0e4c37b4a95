/** From a layout to the neutral description that feeds the formats. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Insets, PageDescription, Sheet, SpriteDescription } from '../formats/description';
import { fileStem, type DataFile } from '../formats/files';
import { writeFormats } from '../formats/write';
import { PAGE_EXTENSIONS } from '../image/encode';
import type { Manifest } from '../manifest/manifest';
import type { Finding } from '../manifest/problem';
import { decodeText } from '../manifest/text';
import type { Size } from '../packing/types';
import { writeKeptLayout } from './keptLayout';
import type { PackedScale } from './layOut';
import type { Sprite } from './load';
import { outputOf } from './output/location';
import { explain } from './systemErrors';

/** Rounds each guide's position, not each border, so that opposite borders can never cross. */
function scaleInsets({ left, top, right, bottom }: Insets, from: Size, to: Size): Insets {
  const x = (at: number) => Math.round((at * to.width) / from.width);
  const y = (at: number) => Math.round((at * to.height) / from.height);
  return {
    left: x(left),
    top: y(top),
    right: to.width - x(from.width - right),
    bottom: to.height - y(from.height - bottom),
  };
}

/** What does not depend on the layout. */
export function spriteGeometry({ image, rule }: Sprite, scaleIndex: number) {
  const { offsetX, offsetY, sourceWidth, sourceHeight } = image.cutouts[scaleIndex];
  const scaled = (insets?: Insets) =>
    insets && scaleInsets(insets, image, { width: sourceWidth, height: sourceHeight });
  const pivot = rule.pivot && { x: rule.pivot.x, y: rule.pivot.y };
  return {
    offsetX,
    offsetY,
    sourceWidth,
    sourceHeight,
    pivot,
    nineSlice: scaled(rule.nineSlice),
    content: scaled(image.guides?.content),
  };
}

function describeSheet({ manifest, scale, sprites, animations, frames, layout }: PackedScale): Sheet {
  const { settings } = manifest;
  const { name } = outputOf(manifest);
  const scaleIndex = settings.scales.indexOf(scale);
  const described = new Array<SpriteDescription>(sprites.length);
  const pages = layout.bins.map(({ width, height, placements }, page): PageDescription => {
    for (const { index, x, y, rotated } of placements) {
      const { rect } = frames[index];
      for (const shown of frames[index].sprites) {
        const { source } = sprites[shown];
        const geometry = spriteGeometry(sprites[shown], scaleIndex);
        described[shown] = {
          name: source.name,
          file: source.label,
          page,
          x,
          y,
          width: rect.width,
          height: rect.height,
          rotated,
          trimmed: rect.width !== geometry.sourceWidth || rect.height !== geometry.sourceHeight,
          ...geometry,
        };
      }
    }
    return {
      image: `${fileStem(name, page, scale)}.${PAGE_EXTENSIONS[settings.image]}`,
      width,
      height,
      sprites: [],
    };
  });
  for (const sprite of described) pages[sprite.page].sprites.push(sprite);
  const premultiplied = settings.alpha === 'premultiply';
  return { name, scale, premultiplied, pixelArt: settings.scaleFilter === 'nearest', pages, animations };
}

export function templatePath({ folder, settings: { template, format } }: Manifest): string | undefined {
  return template && format.includes('template') ? path.resolve(folder, template) : undefined;
}

export interface Described {
  sheets: Sheet[];
  data: DataFile[];
  findings: Finding[];
}

export function describeAtlas(manifest: Manifest, scales: readonly PackedScale[]): Described {
  const { format, typescript, keepLayout } = manifest.settings;
  const sheets = scales.map(describeSheet);
  const file = templatePath(manifest);
  let template;
  try {
    template = file ? { fileName: path.basename(file), text: decodeText(readFileSync(file)) } : undefined;
  } catch (error) {
    const message = `Cannot read the template ${manifest.settings.template}: ${explain(error)}`;
    return {
      sheets,
      data: [],
      findings: [{ severity: 'error', code: 'unreadable', message, path: ['template'] }],
    };
  }
  const { files, issues } = writeFormats(sheets, { format, typescript, template });
  return { sheets, data: keepLayout ? [...files, writeKeptLayout(sheets)] : files, findings: issues };
}
