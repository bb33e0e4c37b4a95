import {
  animation,
  circle,
  drawing,
  ellipse,
  INK,
  inked,
  line,
  PALETTE,
  rect,
  shape,
  type Drawing,
  type Tones,
} from './shapes';

const { green, wood, stone, gold, red, blue, violet, snow } = PALETTE;

function coin(phase: number) {
  const across = 3 + 13 * Math.abs(Math.cos(phase / 2));
  const edge = Math.sin(phase) * 2.5;
  return drawing(
    48,
    48,
    inked(ellipse(24 + edge, 24, across, 16, gold[2]), ellipse(24 - edge, 24, across, 16, gold[1])),
    ellipse(24 - edge, 24, across * 0.65, 11, gold[2]) +
      rect(24 - edge - across / 7, 17, across / 3.5, 14, 2, gold[0]),
  );
}

const gem = (tones: Tones) =>
  drawing(
    48,
    48,
    inked(shape('M14 10H34L42 20L24 40L6 20Z', tones[1])),
    shape('M14 10H34L30 20H18Z', tones[0]) + shape('M30 20H42L24 40Z', tones[2]),
  );

const potion = (tones: Tones) =>
  drawing(
    40,
    56,
    inked(rect(15, 5, 10, 8, 2, wood[1])) +
      inked(rect(14, 12, 12, 14, 2, snow[2]), circle(20, 36, 15, snow[2])),
    shape('M7.5 33a13 13 0 1 0 25 0Z', tones[1]) +
      circle(16, 40, 2, tones[0]) +
      circle(24, 43, 1.4, tones[0]),
  );

const heart = (tones: Tones) =>
  drawing(
    40,
    40,
    inked(shape('M20 35C-4 20 6 -2 20 12C34 -2 44 20 20 35Z', tones[1])),
    line('M9 16Q9 12 13 12', tones[0], 2.5),
  );

const button = (tones: Tones) =>
  drawing(
    128,
    48,
    inked(rect(3, 3, 122, 42, 10, tones[2])) + rect(3, 3, 122, 35, 10, tones[1]),
    line('M14 9H40', tones[0], 3) + shape('M58 12L74 21L58 30Z', snow[0]),
  );

export const ITEMS: Record<string, Drawing> = {
  ...animation('coin/spin', 6, coin),
  'items/ruby': gem(red),
  'items/sapphire': gem(blue),
  'items/emerald': gem(green),
  'items/potion-red': potion(red),
  'items/potion-violet': potion(violet),
  'items/key': drawing(
    64,
    32,
    inked(circle(16, 16, 11, gold[1]), shape('M24 13H58V26H53V19H48V24H43V19H24Z', gold[1])) +
      circle(15, 16, 4, INK),
  ),
  'items/sword': drawing(
    32,
    96,
    inked(shape('M16 4L22 14V66H10V14Z', stone[0])) + shape('M16 4L22 14V66H16Z', stone[1]),
    inked(rect(13, 70, 6, 16, 1, wood[2])) +
      inked(rect(4, 65, 24, 6, 3, gold[1]), circle(16, 88, 4, gold[1])),
  ),
  'items/chest': drawing(
    80,
    64,
    inked(shape('M8 60V26Q8 10 24 10H56Q72 10 72 26V60Z', wood[1])) + rect(8, 36, 64, 24, 0, wood[2]),
    rect(17, 11, 7, 49, 0, gold[1]) + rect(56, 11, 7, 49, 0, gold[1]) + line('M8 35H72', INK),
    inked(rect(35, 30, 10, 13, 3, gold[1])),
  ),
  'ui/heart': heart(red),
  'ui/heart-empty': heart(stone),
  'ui/button': button(green),
  'ui/button-hover': button(blue),
  'ui/health': drawing(
    192,
    24,
    inked(rect(3, 4, 186, 16, 8, stone[2])),
    rect(5, 6, 128, 12, 6, red[1]),
    line('M13 9.5H70', red[0]),
  ),
  // A nine-patch: the black marks in its outer pixels say what stretches.
  'ui/panel.9': drawing(
    98,
    98,
    inked(rect(3, 3, 92, 92, 12, wood[1])) +
      rect(11, 11, 76, 76, 6, wood[2]) +
      rect(13, 13, 72, 72, 5, gold[0]),
    ...[10, 88].flatMap((x) => [10, 88].map((y) => inked(circle(x, y, 2, gold[1])))),
    rect(25, 0, 48, 1, 0, '#000') + rect(0, 25, 1, 48, 0, '#000'),
  ),
};
