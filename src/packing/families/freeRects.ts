/** The free rectangles of MaxRects, Guillotine and the waste maps, indexed by place and by size. */
import type { FreeRegion } from '../types';
import { BoxList, FAR, Zone } from './boxList';
import type { FitRule } from './fitRules';
import type { Spot } from './packer';

/** Up to this many boxes, one plain list is the fastest. */
const PLAIN_BOXES = 48;
/** Zones along each side of the bin. */
const GRID = 8;
const SLIVER = 16;
const SIZE_HASHES = 2 ** 14;

/** The same for a turned box. */
function sizeHash(width: number, height: number): number {
  return (Math.imul(Math.min(width, height), 131) + Math.max(width, height)) & (SIZE_HASHES - 1);
}

/**
 * The boxes that the latest change took out and put in. One bin changes at a time, so all share these lists;
 * `Packer.update` reads them before anything else is placed.
 */
export const taken = new BoxList();
const added = new BoxList();

export class FreeRects {
  private readonly zones = [new Zone()];
  /** By `zoneFor`'s key, once the boxes are many. */
  private zoneAt: (Zone | undefined)[] | undefined;
  /** For a rule that prefers large boxes, once they are many: how many have each `sizeHash`. */
  private sizes: Int32Array | undefined;

  constructor(
    private readonly width: number,
    private readonly height: number,
    private readonly rule: FitRule,
  ) {}

  get shortRoom(): number {
    let most = 0;
    for (const zone of this.zones) most = Math.max(most, zone.short);
    return most;
  }

  get longRoom(): number {
    let most = 0;
    for (const zone of this.zones) most = Math.max(most, zone.long);
    return most;
  }

  beginChange(): void {
    taken.length = added.length = 0;
  }

  add(x: number, y: number, width: number, height: number): void {
    if (!this.zoneAt && this.zones[0].length >= 4 * PLAIN_BOXES) this.spread();
    this.store(x, y, width, height);
    added.push(x, y, width, height);
  }

  /** Moves to `taken` every box that overlaps or touches the given one. */
  takeTouching(x: number, y: number, width: number, height: number): void {
    const right = x + width;
    const bottom = y + height;
    for (const zone of this.zones) {
      if (zone.top > bottom || zone.bottom < y || zone.left > right || zone.right < x) continue;
      const { data, length } = zone;
      for (let i = length - 4; i >= 0; i -= 4) {
        const fx = data[i];
        const fy = data[i + 1];
        // One sign test in place of four branches that no processor could predict.
        if (((right - fx) | (bottom - fy) | (fx + data[i + 2] - x) | (fy + data[i + 3] - y)) < 0) continue;
        taken.push(fx, fy, data[i + 2], data[i + 3]);
        zone.removeAt(i);
      }
      if (zone.length < length) zone.tighten();
    }
  }

  /** Moves to `taken` a box that is there, among boxes that are disjoint. */
  take(x: number, y: number, width: number, height: number): void {
    const zone = this.zoneFor(x, y, width, height);
    zone.removeAt(zone.indexOfCorner(x, y));
    zone.tighten();
    if (this.sizes) this.sizes[sizeHash(width, height)]--;
    taken.push(x, y, width, height);
    const fresh = added.indexOfCorner(x, y);
    if (fresh >= 0) added.removeAt(fresh);
  }

  /** Moves to `taken` the first box, by y and then x, that shares a whole side with the given one. */
  takeSharingSide(x: number, y: number, width: number, height: number): boolean {
    let bestX = 0;
    let bestY = FAR;
    let bestWidth = 0;
    let bestHeight = 0;
    for (const zone of this.zones) {
      if (zone.top > y + height || zone.bottom < y || zone.left > x + width || zone.right < x) continue;
      const { data, length } = zone;
      for (let i = 0; i < length; i += 4) {
        const fx = data[i];
        const fy = data[i + 1];
        if (fx !== x && fy !== y) continue;
        const fw = data[i + 2];
        const fh = data[i + 3];
        const shares =
          fx === x
            ? fw === width && (fy + fh === y || fy === y + height)
            : fh === height && (fx + fw === x || fx === x + width);
        if (!shares || (fy - bestY || fx - bestX) > 0) continue;
        [bestX, bestY, bestWidth, bestHeight] = [fx, fy, fw, fh];
      }
    }
    if (bestY !== FAR) this.take(bestX, bestY, bestWidth, bestHeight);
    return bestY !== FAR;
  }

  anyContains(x: number, y: number, width: number, height: number): boolean {
    for (const { data, length, left, top, right, bottom } of this.zones) {
      if (left > x || top > y || right < x + width || bottom < y + height) continue;
      for (let i = 0; i < length; i += 4) {
        const before = x - data[i];
        const above = y - data[i + 1];
        if ((before | above | (data[i + 2] - before - width) | (data[i + 3] - above - height)) >= 0)
          return true;
      }
    }
    return false;
  }

  find(width: number, height: number, turnable: boolean, spot: Spot): void {
    if (this.sizes) return this.findLargest(width, height, turnable, this.sizes, spot);
    const short = Math.min(width, height);
    const long = Math.max(width, height);
    for (const zone of this.zones) {
      if (zone.short >= short && zone.long >= long)
        offerBoxes(zone, width, height, turnable, this.rule, spot);
    }
  }

  /** See `Packer.update`. */
  update(width: number, height: number, turnable: boolean, spot: Spot): void {
    const { data } = taken;
    for (let i = 0; i < taken.length && spot.found; i += 4) {
      if (data[i] === spot.x && data[i + 1] === spot.y) spot.stale = true;
    }
    offerBoxes(added, width, height, turnable, this.rule, spot);
  }

  regions(kind: FreeRegion['kind']): FreeRegion[] {
    const regions: FreeRegion[] = [];
    for (const { data, length } of this.zones) {
      for (let i = 0; i < length; i += 4) {
        regions.push({ kind, x: data[i], y: data[i + 1], width: data[i + 2], height: data[i + 3] });
      }
    }
    return regions;
  }

  private findLargest(width: number, height: number, turnable: boolean, sizes: Int32Array, spot: Spot): void {
    const { rule, zones } = this;
    const short = Math.min(width, height);
    const long = Math.max(width, height);
    const mayMatch = sizes[sizeHash(width, height)] > 0;
    for (let i = 0; i < zones.length; i++) {
      const zone = zones[i];
      if (zone.short < short || zone.long < long) continue;
      const toBeat = spot.found ? spot.primary : Infinity;
      if ((rule.bestWithin?.(zone, short, long) ?? toBeat) <= toBeat)
        offerBoxes(zone, width, height, turnable, rule, spot);
      else if (mayMatch) offerMatches(zone, width, height, turnable, rule, spot);
      // A zone that leads now will probably lead next time, and the sooner it is met the more are skipped.
      if (spot.found && spot.primary < toBeat) [zones[0], zones[i]] = [zone, zones[0]];
    }
  }

  private store(x: number, y: number, width: number, height: number): void {
    const zone = this.zoneFor(x, y, width, height);
    zone.push(x, y, width, height);
    zone.cover(x, y, width, height);
    if (this.sizes) this.sizes[sizeHash(width, height)]++;
  }

  /** A small box goes by its corner's cell, a wide one by its row, a tall one by its column. */
  private zoneFor(x: number, y: number, width: number, height: number): Zone {
    if (!this.zoneAt) return this.zones[0];
    const column = width * GRID > this.width ? GRID : ((x * GRID) / this.width) | 0;
    const row = height * GRID > this.height ? GRID : ((y * GRID) / this.height) | 0;
    // Long slivers would spoil a zone's bounds on size, which rules that prefer large boxes rely on.
    const isSliver = this.sizes !== undefined && Math.min(width, height) < SLIVER;
    const key = 2 * (row * (GRID + 1) + column) + Number(isSliver);
    return (this.zoneAt[key] ??= this.zones[this.zones.push(new Zone()) - 1]);
  }

  private spread(): void {
    const [{ data, length }] = this.zones.splice(0);
    this.zoneAt = new Array<Zone | undefined>(2 * (GRID + 1) * (GRID + 1)).fill(undefined);
    if (this.rule.bestWithin) this.sizes = new Int32Array(SIZE_HASHES);
    for (let i = 0; i < length; i += 4) this.store(data[i], data[i + 1], data[i + 2], data[i + 3]);
  }
}

function offerBoxes(
  boxes: BoxList,
  w: number,
  h: number,
  turnable: boolean,
  rule: FitRule,
  spot: Spot,
): void {
  const { data, length } = boxes;
  for (let i = 0; i < length; i += 4) {
    const fw = data[i + 2];
    const fh = data[i + 3];
    if (((fw - w) | (fh - h)) >= 0) offerBox(data[i], data[i + 1], fw, fh, w, h, false, rule, spot);
    if (turnable && ((fw - h) | (fh - w)) >= 0)
      offerBox(data[i], data[i + 1], fw, fh, h, w, true, rule, spot);
  }
}

function offerMatches(
  boxes: BoxList,
  w: number,
  h: number,
  turnable: boolean,
  rule: FitRule,
  spot: Spot,
): void {
  const { data, length } = boxes;
  for (let i = 0; i < length; i += 4) {
    const fw = data[i + 2];
    if (fw + data[i + 3] !== w + h) continue;
    if (fw === w) offerBox(data[i], data[i + 1], w, h, w, h, false, rule, spot);
    else if (turnable && fw === h) offerBox(data[i], data[i + 1], h, w, h, w, true, rule, spot);
  }
}

// prettier-ignore
function offerBox(
  x: number, y: number, fw: number, fh: number, w: number, h: number, turned: boolean, rule: FitRule, spot: Spot,
): void {
  if (rule.bound && spot.found && (rule.bound(fw, fh, w, h, x, y) - spot.primary || y - spot.y) > 0) return;
  const primary = rule.primary(fw, fh, w, h, x, y);
  if (primary > spot.primary && spot.found) return;
  if (spot.offer(0, primary, rule.secondary(fw, fh, w, h, x, y), x, y, turned)) {
    spot.freeWidth = fw;
    spot.freeHeight = fh;
  }
}
