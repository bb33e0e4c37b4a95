/** Section 2.4 of the paper: the free space is the set of all its maximal rectangles. */
import type { FreeRegion } from '../types';
import type { MAXRECTS_RULES } from '../variants';
import { Contacts } from './contacts';
import { areaLeft, farEdge, leftEdge, longSideLeft, noScore, shortSideLeft, type FitRule } from './fitRules';
import { BoxList, FreeRects, taken } from './freeRects';
import type { Packer, Spot } from './packer';

export type MaxRectsRule = (typeof MAXRECTS_RULES)[number];

const RULES: Record<Exclude<MaxRectsRule, 'cp'>, FitRule> = {
  bl: { primary: farEdge, secondary: leftEdge },
  baf: { primary: areaLeft, secondary: shortSideLeft },
  bssf: { primary: shortSideLeft, secondary: longSideLeft },
  blsf: { primary: longSideLeft, secondary: shortSideLeft },
};

/** What is left of the free rectangles around an item, after the neighbours that it only touches. */
const pieces = new BoxList();

export class MaxRects implements Packer {
  private readonly free: FreeRects;
  private readonly rule: FitRule;
  private readonly contacts: Contacts | undefined;

  constructor(width: number, height: number, rule: MaxRectsRule) {
    this.free = new FreeRects(width, height);
    this.free.beginChange();
    this.free.add(0, 0, width, height);
    if (rule === 'cp') {
      const contacts = (this.contacts = new Contacts(width, height));
      this.rule = {
        primary: (fw, fh, w, h, x, y) => 0 - contacts.length(fw, fh, w, h, x, y),
        secondary: noScore,
      };
    } else {
      this.rule = RULES[rule];
    }
  }

  get shortRoom(): number {
    return this.free.shortRoom;
  }

  find(width: number, height: number, turnable: boolean, spot: Spot): void {
    this.free.find(width, height, turnable, this.rule, spot);
  }

  update(width: number, height: number, turnable: boolean, spot: Spot): void {
    this.free.update(width, height, turnable, this.rule, spot);
  }

  /** Any free place will do, not only a spot. */
  place(width: number, height: number, { x, y }: Pick<Spot, 'x' | 'y'>, smallest: number): void {
    this.contacts?.add(x, y, width, height);
    this.free.beginChange();
    this.free.takeTouching(x, y, width, height);
    // Every piece touches the item, so only another piece or a neighbour can contain it.
    const neighbours = cutAround(x, y, x + width, y + height, smallest);
    const { data } = pieces;
    for (let i = 0; i < pieces.length; i += 4) {
      if (i < neighbours || !isContained(i)) this.free.add(data[i], data[i + 1], data[i + 2], data[i + 3]);
    }
  }

  freeSpace(): FreeRegion[] {
    return this.free.regions('maximal');
  }
}

/** Fills `pieces` from `taken`, and returns where the neighbours end. */
function cutAround(left: number, top: number, right: number, bottom: number, smallest: number): number {
  const { data, length } = taken;
  const overlaps = (i: number) =>
    data[i] < right &&
    data[i + 1] < bottom &&
    data[i] + data[i + 2] > left &&
    data[i + 1] + data[i + 3] > top;
  pieces.length = 0;
  for (let i = 0; i < length; i += 4) {
    if (!overlaps(i)) pieces.push(data[i], data[i + 1], data[i + 2], data[i + 3]);
  }
  const neighbours = pieces.length;
  for (let i = 0; i < length; i += 4) {
    if (!overlaps(i)) continue;
    const x = data[i];
    const y = data[i + 1];
    const width = data[i + 2];
    const height = data[i + 3];
    if (left - x >= smallest) pieces.push(x, y, left - x, height);
    if (top - y >= smallest) pieces.push(x, y, width, top - y);
    if (x + width - right >= smallest) pieces.push(right, y, x + width - right, height);
    if (y + height - bottom >= smallest) pieces.push(x, bottom, width, y + height - bottom);
  }
  return neighbours;
}

/** Of two equal pieces, the first stays. */
function isContained(piece: number): boolean {
  const { data, length } = pieces;
  const x = data[piece];
  const y = data[piece + 1];
  const right = x + data[piece + 2];
  const bottom = y + data[piece + 3];
  for (let i = 0; i < length; i += 4) {
    const margins =
      (x - data[i]) |
      (y - data[i + 1]) |
      (data[i] + data[i + 2] - right) |
      (data[i + 1] + data[i + 3] - bottom);
    if (margins > 0 || (margins === 0 && i < piece)) return true;
  }
  return false;
}
