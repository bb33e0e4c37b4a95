/** From sprites to the rectangles that are packed: duplicates share one. */
import { samePixels } from '../image/pixels';
import type { Cutout } from '../image/prepare';
import type { Settings } from '../manifest/options';
import type { Rect } from '../packing/types';
import { Unions } from './groups';
import type { Sprite } from './load';

export interface Frame {
  cutout: Cutout;
  /** Indices of the sprites that it shows. */
  sprites: number[];
  rect: Rect & { rotate: boolean; extrude: number };
}

export interface Frames {
  frames: Frame[];
  /** For each group that duplicates tie to others, the group that they all became. */
  tied: Map<string, string>;
}

/** Sprites of a group in `apart` share no frame with any outside it. */
export function collectFrames(
  sprites: readonly Sprite[],
  groups: readonly (string | undefined)[],
  scaleIndex: number,
  settings: Settings,
  apart: ReadonlySet<string | undefined> = new Set(),
): Frames {
  const frames: Frame[] = [];
  const byKey = new Map<string, Frame>();
  const unions = new Unions();
  const joined = new Set<string>();
  // A grid is read by index, so each sprite needs its own cell.
  const shares = settings.dedupe && settings.heuristic !== 'grid';

  sprites.forEach(({ rule, image }, index) => {
    const cutout = image.cutouts[scaleIndex];
    const group = groups[index];
    const rotate = rule.rotate ?? (settings.rotate && !rule.nineSlice);
    const extrude = rule.extrude ?? settings.extrude;
    const key = apart.has(group) ? `${cutout.key} ${group}` : cutout.key;
    const twin = shares ? byKey.get(key) : undefined;
    if (!twin || !samePixels(twin.cutout.pixels, cutout.pixels)) {
      const { width, height } = cutout.pixels;
      frames.push({ cutout, sprites: [index], rect: { width, height, rotate, extrude, group } });
      byKey.set(key, frames[frames.length - 1]);
      return;
    }
    const { rect } = twin;
    twin.sprites.push(index);
    rect.rotate &&= rotate;
    rect.extrude = Math.max(rect.extrude, extrude);
    rect.group ??= group;
    if (group !== undefined && rect.group !== undefined && rect.group !== group) {
      unions.join(rect.group, group);
      joined.add(rect.group).add(group);
    }
  });

  for (const { rect } of frames) rect.group &&= unions.rootOf(rect.group);
  return { frames, tied: new Map(Array.from(joined, (group) => [group, unions.rootOf(group)])) };
}
