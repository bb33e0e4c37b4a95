import {
  circle,
  drawing,
  ellipse,
  INK,
  inked,
  line,
  moved,
  PALETTE,
  rect,
  shape,
  type Tones,
} from './shapes';

const { green, pine, wood, soil, stone, gold, red, blue, violet, orange, snow } = PALETTE;

const tile = (...parts: string[]) => drawing(64, 64, ...parts);
const pebbles =
  ellipse(14, 42, 5, 3.5, soil[2]) + ellipse(46, 52, 6, 4, soil[0]) + circle(50, 33, 2.5, soil[2]);
const ground = (top: Tones) =>
  tile(
    rect(0, 0, 64, 64, 0, soil[1]) + pebbles,
    shape(`M0 0H64V19${'q-8 10 -16 0'.repeat(4)}Z`, soil[2]),
    shape(`M0 0H64V15${'q-8 10 -16 0'.repeat(4)}Z`, top[1]) + rect(0, 0, 64, 5, 0, top[0]),
  );
const bricks = (tones: Tones) =>
  tile(
    rect(0, 0, 64, 64, 0, tones[2]),
    ...[0, 1, 2, 3].flatMap((row) =>
      [-1, 0, 1].map((column) => {
        const [x, y] = [1 + column * 32 + (row % 2) * 16, 1 + row * 16];
        return rect(x, y, 30, 14, 3, tones[1]) + rect(x + 3, y + 2, 24, 2, 1, tones[0]);
      }),
    ),
  );
const crate = tile(
  inked(rect(2, 2, 60, 60, 4, wood[1])) + rect(11, 11, 42, 42, 1, wood[2]),
  line('M13 13L51 51', wood[1], 8) + line('M51 13L13 51', wood[0], 8),
  ...[7, 57].flatMap((x) => [7, 57].map((y) => circle(x, y, 1.7, wood[2]))),
);

function tree(tones: Tones) {
  const puffs = [
    [64, 42, 36],
    [34, 74, 28],
    [94, 74, 28],
    [64, 84, 30],
  ];
  return drawing(
    128,
    176,
    inked(shape('M55 100H73L75 160L84 170H44L53 160Z', wood[2])) + line('M62 126V156', wood[1], 3),
    inked(...puffs.map(([x, y, radius]) => circle(x, y, radius, tones[2]))),
    ...puffs.map(([x, y, radius]) => circle(x - 2, y - 4, radius - 5, tones[1])),
    line('M42 34Q48 18 64 16M18 66Q22 55 32 54M74 66Q82 58 92 58', tones[0], 4),
    circle(48, 80, 4, red[1]) + circle(84, 42, 4, red[1]) + circle(92, 84, 4, red[1]),
  );
}

const fir = drawing(
  96,
  192,
  inked(rect(41, 150, 14, 38, 2, wood[2])),
  ...[
    [76, 42, 84],
    [40, 34, 72],
    [6, 25, 62],
  ].map(
    ([top, reach, height]) =>
      inked(shape(`M48 ${top}l${reach} ${height}q${-reach} 10 ${-2 * reach} 0Z`, pine[1])) +
      shape(`M48 ${top}l${reach} ${height}q${-reach / 2} 5 ${-reach + 8} 5Z`, pine[2]),
  ),
);

const cottage = drawing(
  176,
  160,
  inked(rect(120, 12, 20, 44, 2, stone[1])) + inked(rect(24, 72, 128, 84, 3, gold[0])),
  rect(24, 140, 128, 16, 0, stone[1]) + rect(24, 78, 128, 10, 0, wood[0]),
  inked(shape('M6 80L40 26H136L170 80Z', red[1])) + line('M33 44H143M22 62H154', red[2], 3),
  inked(shape('M44 156V116a16 16 0 0 1 32 0V156Z', wood[1])) + circle(69, 132, 2.5, INK),
  inked(rect(100, 100, 32, 28, 3, blue[1])) + line('M116 101V127M101 114H131', snow[0], 3),
);

const cloud = (scale: number) =>
  drawing(
    160 * scale,
    80 * scale,
    moved(
      `scale(${scale})`,
      circle(58, 40, 28, snow[0]) + circle(100, 44, 22, snow[0]) + rect(10, 42, 140, 30, 15, snow[2]),
      rect(10, 40, 140, 26, 13, snow[0]),
    ),
  );

const mushroom = (tones: Tones) =>
  drawing(
    48,
    48,
    inked(rect(18, 24, 12, 20, 5, gold[0])) + inked(shape('M6 28C6 4 42 4 42 28Z', tones[1])),
    circle(17, 20, 3.5, snow[0]) + circle(29, 16, 2.5, snow[0]) + circle(34, 23, 2, snow[0]),
  );

const flower = (tones: Tones) =>
  drawing(
    32,
    48,
    line('M16 20V45M16 38l7 -6', green[2], 3),
    inked(
      ...[0, 1, 2, 3, 4].map((petal) => moved(`rotate(${petal * 72} 16 15)`, circle(16, 9, 4.5, tones[1]))),
    ),
    circle(16, 15, 3.5, gold[0]),
  );

export const WORLD = {
  'tiles/grass': ground(green),
  'tiles/snow': ground(snow),
  'tiles/sand': ground(gold),
  'tiles/soil': tile(rect(0, 0, 64, 64, 0, soil[1]), pebbles, ellipse(26, 14, 6, 4, soil[0])),
  'tiles/brick': bricks(red),
  'tiles/stone': bricks(stone),
  'tiles/water': tile(
    shape(`M0 16${'q8 -9 16 0t16 0'.repeat(2)}V64H0Z`, blue[0]),
    shape(`M0 22${'q8 -9 16 0t16 0'.repeat(2)}V64H0Z`, blue[1]) + line('M12 40h12M38 52h14', blue[0], 3),
  ),
  'tiles/crate': crate,
  // The same pixels under a second name, which the atlas stores once.
  'props/crate': crate,
  'props/oak': tree(green),
  'props/maple': tree(orange),
  'props/fir': fir,
  'props/cottage': cottage,
  'props/cloud-large': cloud(1),
  'props/cloud-small': cloud(0.6),
  'props/bush': drawing(
    96,
    56,
    inked(shape('M8 52a17 17 0 0 1 16 -26a24 24 0 0 1 46 -2a18 18 0 0 1 18 28Z', green[1])),
    line('M33 24Q38 14 48 13M14 40Q16 34 22 33', green[0], 3) + circle(60, 36, 3, violet[1]),
  ),
  'props/rock': drawing(
    64,
    48,
    inked(shape('M6 44L12 22L28 10L48 16L58 44Z', stone[1])),
    shape('M12 22L28 10L48 16L32 26Z', stone[0]) + shape('M48 16L58 44H38L32 26Z', stone[2]),
  ),
  'props/ladder': drawing(
    48,
    128,
    inked(...[14, 36, 58, 80, 102].map((y) => rect(8, y, 32, 7, 1, wood[0]))),
    inked(rect(4, 3, 7, 122, 3, wood[1]), rect(37, 3, 7, 122, 3, wood[1])),
  ),
  'props/fence': drawing(
    112,
    56,
    inked(rect(3, 22, 106, 7, 2, wood[2]), rect(3, 38, 106, 7, 2, wood[2])),
    inked(...[10, 36, 62, 88].map((x) => shape(`M${x} 53V14l7 -9l7 9V53Z`, wood[0]))),
  ),
  'props/sign': drawing(
    64,
    64,
    inked(rect(27, 8, 8, 53, 2, wood[2])) + inked(shape('M6 14H46L59 27L46 40H6Z', wood[0])),
    line('M16 27H42M36 21l6 6l-6 6', wood[2], 3),
  ),
  'props/mushroom-red': mushroom(red),
  'props/mushroom-blue': mushroom(blue),
  'props/flower-red': flower(red),
  'props/flower-violet': flower(violet),
};
