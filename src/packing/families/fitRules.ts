/** How well an item of `w`×`h` suits the corner (`x`, `y`) of a free rectangle of `fw`×`fh`. Lower is better. */
export type Score = (fw: number, fh: number, w: number, h: number, x: number, y: number) => number;

/** The greatest short side, long side and area among some rectangles. */
export interface Extremes {
  short: number;
  long: number;
  area: number;
}

export interface FitRule {
  primary: Score;
  secondary: Score;
  /** For a rule with no secondary score: a cheap one that `primary` never beats. */
  bound?: Score;
  /** For a rule that prefers large rectangles: what none within `most` beats, unless it matches perfectly. */
  bestWithin?: (most: Readonly<Extremes>, short: number, long: number) => number;
}

export const areaLeft: Score = (fw, fh, w, h) => fw * fh - w * h;
export const shortSideLeft: Score = (fw, fh, w, h) => Math.min(fw - w, fh - h);
export const longSideLeft: Score = (fw, fh, w, h) => Math.max(fw - w, fh - h);
export const farEdge: Score = (_fw, _fh, _w, h, _x, y) => y + h;
export const leftEdge: Score = (_fw, _fh, _w, _h, x) => x;
export const noScore: Score = () => 0;
