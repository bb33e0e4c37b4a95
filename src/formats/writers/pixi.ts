import { markFor } from '../files';
import type { Format } from '../format';
import { anyNameBut, URL_NAMES } from '../names';
import { borders, frameGeometry, writeJsonPages } from './json';

export const pixi: Format = {
  title: 'PixiJS',
  extension: 'json',
  capabilities: {
    rotation: { direction: 'cw', byDefault: true },
    trim: true,
    pages: 'linked files',
    pivots: true,
    // A trimmed box would be stretched over the whole sprite.
    nineSlices: 'whole',
    animations: { fps: true, frames: 'one page' },
    scales: 'recorded',
    premultiplied: 'by hand',
  },
  names: anyNameBut('__proto__'),
  pageNames: URL_NAMES,
  write: (sheets, context) =>
    writeJsonPages(sheets, context, {
      frames: 'hash',
      frame: (sprite, sheet) =>
        Object.assign(frameGeometry(sprite), { anchor: sprite.pivot, borders: borders(sprite, sheet.scale) }),
      // The loader throws on a linked page that has no links, and hangs on one that links to itself.
      meta(sheet, page) {
        const others = sheet.pages.flatMap((_, other) => (other === page ? [] : context.path(sheet, other)));
        return { app: markFor('pixi'), ...(others.length > 0 && { related_multi_packs: others }) };
      },
    }),
};
