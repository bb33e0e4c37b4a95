import {
  animation,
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

const { orange, snow, blue, green, gold, violet, red, stone } = PALETTE;

function fox(phase: number) {
  const swing = Math.sin(phase) * 42;
  const bob = -Math.abs(Math.cos(phase)) * 5;
  const limb = (x: number, y: number, angle: number, fill: string) =>
    moved(`rotate(${angle} ${x} ${y})`, inked(rect(x - 4, y - 3, 8, 19, 4, fill)));
  const tail = moved(
    `rotate(${Math.cos(phase) * 12} 40 76)`,
    inked(shape('M42 78C26 86 12 74 13 57C26 56 38 62 42 70Z', orange[1])),
    shape('M13 57C12.6 63 14 68 17 72L20 66L25 66L24 58C20 57 16 57 13 57Z', snow[0]),
  );
  const head = [
    inked(
      shape('M36 38L36 17L50 28L58 28L71 17L71 38L78 46C72 58 62 60 54 60C44 60 34 56 30 46Z', orange[1]),
    ),
    shape('M39 23L46 29L39 33ZM68 23L62 29L68 33Z', orange[2]),
    shape('M31 47C42 43 52 47 58 51C62 46 70 44 77 47C71 58 62 60 54 60C44 60 35 56 31 47Z', snow[0]),
    ellipse(48, 41, 2.4, 3.4, INK) + ellipse(66, 41, 2.4, 3.4, INK) + ellipse(59, 50, 3.2, 2.4, INK),
  ];
  const body = [
    tail + limb(50, 82, -swing, orange[2]),
    inked(rect(39, 56, 25, 28, 10, blue[2])) + limb(52, 82, swing, orange[1]),
    limb(48, 65, -swing * 1.3, orange[1]) + inked(rect(38, 57, 28, 6, 3, red[1])),
  ];
  return drawing(96, 112, moved(`translate(0 ${bob + 4})`, ...body, ...head));
}

function slime(phase: number, tones: Tones) {
  const squash = 1 + Math.sin(phase + 0.6) * 0.16;
  const body = [
    inked(shape('M-22 0C-26 -18 -14 -33 0 -33C14 -33 26 -18 22 0Z', tones[1])),
    shape('M-22 0L-22.7 -6C-10 -2 10 -2 22.7 -6L22 0Z', tones[2]),
    line('M-15 -20Q-12 -27 -5 -28', tones[0], 3),
    circle(-5, -15, 2.6, INK) + circle(10, -15, 2.6, INK) + line('M0 -10Q2.5 -7 5 -10', INK, 1.6),
  ];
  return drawing(72, 56, moved(`translate(36 50) scale(${squash} ${1 / squash})`, ...body));
}

function bee(phase: number) {
  const wing = (x: number, angle: number) =>
    moved(`rotate(${angle} ${x} 26)`, inked(ellipse(x, 16, 6, 10, blue[0])));
  return drawing(
    64,
    56,
    wing(34, 25 + Math.sin(phase + 1) * 30) + wing(30, -15 + Math.sin(phase + 1) * 30),
    inked(ellipse(30, 34, 17, 12, gold[1]), shape('M45 31L54 35L45 38Z', stone[0])),
    line('M30 23Q34 34 30 45M39 25Q42 34 39 43', INK, 4) + circle(20, 32, 2.4, INK),
  );
}

export const ACTORS = {
  ...animation('fox/run', 8, fox),
  ...animation('slime/green', 4, (phase) => slime(phase, green)),
  ...animation('slime/violet', 4, (phase) => slime(phase, violet)),
  ...animation('bee/fly', 3, bee),
};
