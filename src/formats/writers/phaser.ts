import type { AnimationDescription, PageDescription, Sheet, SpriteDescription } from '../description';
import { MARK } from '../files';
import type { Format } from '../format';
import { anyNameBut, URL_NAMES } from '../names';
import { jsonArray, jsonObject } from '../text';
import { frameGeometry, scale9Borders } from './json';

function frame(sprite: SpriteDescription): string {
  return JSON.stringify({
    filename: sprite.name,
    ...frameGeometry(sprite),
    anchor: sprite.pivot,
    scale9Borders: scale9Borders(sprite),
  });
}

function texture(page: PageDescription, sheet: Sheet): string {
  return jsonObject(
    [
      ['image', JSON.stringify(page.image)],
      ['format', '"RGBA8888"'],
      ['size', JSON.stringify({ w: page.width, h: page.height })],
      ['scale', String(sheet.scale)],
      ['frames', jsonArray(page.sprites.map(frame), 3)],
    ],
    2,
  );
}

/** As `load.animation` reads it, for a texture whose key is the atlas's name. */
function animation({ name, frames, fps }: AnimationDescription, sheet: Sheet): string {
  return JSON.stringify({
    key: name,
    frameRate: fps,
    repeat: -1,
    frames: frames.map((frame) => ({ key: sheet.name, frame })),
  });
}

function multiatlas(sheet: Sheet): string {
  const textures = sheet.pages.map((page) => texture(page, sheet));
  const animations = sheet.animations.map((each) => animation(each, sheet));
  return jsonObject(
    [
      ['meta', JSON.stringify({ app: MARK })],
      ['textures', jsonArray(textures, 1)],
      ['anims', jsonArray(animations, 1)],
    ],
    0,
  );
}

export const phaser: Format = {
  title: 'Phaser',
  extension: 'json',
  capabilities: {
    rotation: false,
    trim: true,
    pages: 'one file',
    pivots: true,
    nineSlices: 'whole',
    animations: { fps: true, frames: 'any page' },
    scales: 'by hand',
    premultiplied: false,
  },
  names: anyNameBut('__BASE', '__proto__', 'hasOwnProperty'),
  pageNames: URL_NAMES,
  write: (sheets, context) =>
    sheets.map((sheet) => ({ path: context.path(sheet), text: `${multiatlas(sheet)}\n` })),
};
