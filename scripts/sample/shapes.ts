/** A few words of SVG, for flat art with a dark line around it. */

export interface Drawing {
  width: number;
  height: number;
  body: string;
}

export const INK = '#2b2d42';

/** Each colour as light, plain and dark. */
export const PALETTE = {
  green: ['#9be564', '#5fc454', '#3a9a4e'],
  pine: ['#4fc99a', '#2aa37f', '#1c7c68'],
  wood: ['#e9b872', '#c98b4b', '#96603a'],
  soil: ['#bd8a5e', '#9c6b48', '#7a5039'],
  stone: ['#cfd8e3', '#a3b1c2', '#77869b'],
  gold: ['#fff2a8', '#ffcf3f', '#e89b1c'],
  red: ['#ff9b94', '#f25757', '#c23a4b'],
  blue: ['#b5ecff', '#52bff5', '#2f86d6'],
  violet: ['#dcb8ff', '#a970f0', '#7a4bc9'],
  orange: ['#ffd0a1', '#ff9548', '#db6a2e'],
  snow: ['#ffffff', '#f1f6fb', '#cfe0f0'],
} as const;
export type Tones = (typeof PALETTE)[keyof typeof PALETTE];

export function drawing(width: number, height: number, ...parts: string[]): Drawing {
  return { width, height, body: parts.join('') };
}

export function rect(
  x: number,
  y: number,
  width: number,
  height: number,
  radius: number,
  fill: string,
): string {
  return `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="${radius}" fill="${fill}"/>`;
}

export function ellipse(x: number, y: number, across: number, down: number, fill: string): string {
  return `<ellipse cx="${x}" cy="${y}" rx="${across}" ry="${down}" fill="${fill}"/>`;
}

export function circle(x: number, y: number, radius: number, fill: string): string {
  return ellipse(x, y, radius, radius, fill);
}

export function shape(path: string, fill: string): string {
  return `<path d="${path}" fill="${fill}"/>`;
}

export function line(path: string, colour: string, width = 2): string {
  return `<path d="${path}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-linecap="round" stroke-linejoin="round"/>`;
}

/** One line around the outside of all the parts together. */
export function inked(...parts: string[]): string {
  const all = parts.join('');
  return `<g stroke="${INK}" stroke-width="4" stroke-linejoin="round">${all}</g>${all}`;
}

export function moved(transform: string, ...parts: string[]): string {
  return `<g transform="${transform}">${parts.join('')}</g>`;
}

/** Frames `name_1` to `name_N`. `phase` runs once round the circle, in radians. */
export function animation(
  name: string,
  frames: number,
  draw: (phase: number) => Drawing,
): Record<string, Drawing> {
  return Object.fromEntries(
    Array.from({ length: frames }, (_, frame) => [
      `${name}_${frame + 1}`,
      draw((2 * Math.PI * frame) / frames),
    ]),
  );
}
