/** Section 3.1 of the paper: the open bins, and the choice among them. */
import { binOpener } from './families/openBin';
import { Spot, type Packer } from './families/packer';
import type { Placement, Size } from './types';
import type { BinChoice, Heuristic } from './variants';

/** A bin that is open alone is always tried, so its room is not worth measuring. */
const UNKNOWN = 2 ** 30 - 1;

export class BinSet {
  /** Each bin's placements, in order. */
  readonly contents: Placement[][] = [];
  readonly packers: Packer[] = [];
  readonly openBin: () => Packer;
  /** The bins that may still take something, and each one's `shortRoom`. */
  private readonly open: number[] = [];
  private readonly shortRoom: number[] = [];
  private best = new Spot();
  private trial = new Spot();

  constructor(
    heuristic: Heuristic,
    room: Size,
    private readonly choice: BinChoice,
    private readonly maxBins = Infinity,
  ) {
    this.openBin = binOpener(heuristic, room);
  }

  /**
   * Places an item and returns its bin, or -1 where it fits no bin that may be opened. No later item has a
   * side under `smallest`.
   */
  insert(index: number, width: number, height: number, turnable: boolean, smallest: number): number {
    let bin = this.choose(width, height, turnable);
    if (bin < 0) {
      if (this.contents.length >= this.maxBins) return -1;
      const packer = this.openBin();
      this.best.clear();
      packer.find(width, height, turnable, this.best);
      if (!this.best.found) return -1;
      bin = this.add(packer);
    }
    this.put(bin, index, width, height, this.best, smallest);
    return bin;
  }

  add(packer: Packer): number {
    const bin = this.packers.push(packer) - 1;
    this.contents.push([]);
    this.shortRoom.push(packer.shortRoom);
    if (this.choice === 'bnf') this.open.length = 0;
    this.open.push(bin);
    return bin;
  }

  put(bin: number, index: number, width: number, height: number, spot: Spot, smallest: number): void {
    const { x, y, turned } = spot;
    const packer = this.packers[bin];
    packer.place(turned ? height : width, turned ? width : height, spot, smallest);
    this.contents[bin].push({ index, x, y, rotated: turned });
    if (this.open.length === 1) {
      this.shortRoom[bin] = UNKNOWN;
    } else if ((this.shortRoom[bin] = packer.shortRoom) < smallest) {
      this.open.splice(this.open.indexOf(bin), 1);
    }
  }

  /** Leaves the chosen bin's spot in `best`. */
  private choose(width: number, height: number, turnable: boolean): number {
    const short = Math.min(width, height);
    const sign = this.choice === 'bwf' ? -1 : 1;
    let chosen = -1;
    for (const bin of this.open) {
      if (this.shortRoom[bin] < short) continue;
      const { trial } = this;
      trial.clear();
      this.packers[bin].find(width, height, turnable, trial);
      if (!trial.found || (chosen >= 0 && sign * trial.compare(this.best) >= 0)) continue;
      chosen = bin;
      this.trial = this.best;
      this.best = trial;
      if (this.choice === 'bff') break;
    }
    return chosen;
  }
}
