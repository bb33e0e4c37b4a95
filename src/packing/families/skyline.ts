/** Section 2.5 of the paper: only the far edges of the placed items are kept. */
import type { FreeRegion } from '../types';
import type { SKYLINE_RULES } from '../variants';
import { createWasteMap, type Guillotine } from './guillotine';
import type { Packer, Spot } from './packer';

export type SkylineRule = (typeof SKYLINE_RULES)[number];

const ON_SKYLINE = 1;

export class Skyline implements Packer {
  /** Level `i` lies at `levels[i]`, from `starts[i]` to `starts[i + 1]`. Neighbours differ. */
  private readonly starts: number[];
  private readonly levels = [0];
  private readonly wasteMap: Guillotine | undefined;

  constructor(
    private readonly width: number,
    private readonly height: number,
    private readonly rule: SkylineRule,
    keepsWaste: boolean,
  ) {
    this.starts = [0, width];
    this.wasteMap = keepsWaste ? createWasteMap(width, height) : undefined;
  }

  get shortRoom(): number {
    let lowest = this.height;
    for (const level of this.levels) lowest = Math.min(lowest, level);
    return Math.max(this.height - lowest, this.wasteMap?.shortRoom ?? 0);
  }

  find(width: number, height: number, turnable: boolean, spot: Spot): void {
    this.wasteMap?.find(width, height, turnable, spot);
    if (!spot.found && this.rule === 'mw') this.offerWideLevels(width, height, turnable, spot);
    if (spot.found) return;
    this.offerLevels(width, height, false, spot);
    if (turnable) this.offerLevels(height, width, true, spot);
  }

  place(width: number, height: number, spot: Spot, smallest: number): void {
    if (spot.tier !== ON_SKYLINE) return this.wasteMap?.place(width, height, spot, smallest);
    const { starts, levels } = this;
    const { x, y, slot: first } = spot;
    const right = x + width;
    let end = first;
    for (; starts[end] < right; end++) {
      const covered = Math.min(right, starts[end + 1]) - starts[end];
      this.wasteMap?.release(starts[end], levels[end], covered, y - levels[end]);
    }
    if (starts[end] > right) starts[--end] = right;
    starts.splice(first, end - first, x);
    levels.splice(first, end - first, y + height);
    this.joinWithPrevious(first + 1);
    this.joinWithPrevious(first);
  }

  freeSpace(): FreeRegion[] {
    const { starts, levels } = this;
    const above = levels.map((y, i): FreeRegion => {
      return { kind: 'skyline', x: starts[i], y, width: starts[i + 1] - starts[i], height: this.height - y };
    });
    return [...above, ...(this.wasteMap?.freeSpace('waste') ?? [])];
  }

  /** An item wastes nothing exactly where one level holds it, and most items find such a level. */
  private offerWideLevels(width: number, height: number, turnable: boolean, spot: Spot): void {
    const { starts, levels } = this;
    const short = Math.min(width, height);
    for (let i = 0; i < levels.length; i++) {
      const x = starts[i];
      const y = levels[i];
      const room = starts[i + 1] - x;
      const headroom = this.height - y;
      if (((room - short) | (headroom - short)) < 0) continue;
      if (room >= width && headroom >= height && spot.offer(ON_SKYLINE, 0, y + height, x, y, false))
        spot.slot = i;
      if (turnable && room >= height && headroom >= width && spot.offer(ON_SKYLINE, 0, y + width, x, y, true))
        spot.slot = i;
    }
  }

  private offerLevels(width: number, height: number, turned: boolean, spot: Spot): void {
    const { starts, levels } = this;
    const leastWaste = this.rule === 'mw';
    // No place that rests higher, or wastes more, can fit and win.
    let highest = (spot.found && !leastWaste ? spot.primary : this.height) - height;
    let mostWaste = spot.found && leastWaste ? spot.primary : this.width * this.height;
    for (let i = 0; i < levels.length && starts[i] + width <= this.width; i++) {
      let y = levels[i];
      if (y > highest) continue;
      const x = starts[i];
      const right = x + width;
      let waste = 0;
      for (let j = i + 1; starts[j] < right && y <= highest && waste <= mostWaste; j++) {
        if (levels[j] > y) {
          waste += (levels[j] - y) * (starts[j] - x);
          y = levels[j];
        } else {
          waste += (y - levels[j]) * (Math.min(right, starts[j + 1]) - starts[j]);
        }
      }
      if (y > highest || waste > mostWaste) continue;
      if (
        spot.offer(ON_SKYLINE, leastWaste ? waste : y + height, leastWaste ? y + height : x, x, y, turned)
      ) {
        spot.slot = i;
        if (leastWaste) mostWaste = waste;
        else highest = y;
      }
    }
  }

  private joinWithPrevious(i: number): void {
    if (i === 0 || i >= this.levels.length || this.levels[i] !== this.levels[i - 1]) return;
    this.starts.splice(i, 1);
    this.levels.splice(i, 1);
  }
}
