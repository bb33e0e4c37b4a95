/** Section 3.1 of the paper: the open bins, and the choice among them. */
import { binOpener } from './families/openBin';
import { Spot, type Packer } from './families/packer';
import { sizeKey } from './items';
import type { Placement, Size } from './types';
import type { BinChoice, Heuristic } from './variants';

const ANY = 2 ** 30 - 1;

/** What lets most items pass a bin by without a search. */
interface OpenBin {
  bin: number;
  shortRoom: number;
  longRoom: number;
  /** The size of the last item that did not fit, if nothing has been placed since. */
  refused: number;
}

export class BinSet {
  /** Each bin's placements, in order. */
  readonly contents: Placement[][] = [];
  readonly packers: Packer[] = [];
  readonly openBin: () => Packer;
  /** The bins that may still take something. */
  private readonly open: OpenBin[] = [];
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
    let bin = this.choose(width, height, turnable, smallest);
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
    if (this.choice === 'bnf') this.open.length = 0;
    this.open.push({ bin, shortRoom: ANY, longRoom: ANY, refused: 0 });
    return bin;
  }

  put(bin: number, index: number, width: number, height: number, spot: Spot, smallest: number): void {
    const { x, y, turned } = spot;
    this.packers[bin].place(turned ? height : width, turned ? width : height, spot, smallest);
    this.contents[bin].push({ index, x, y, rotated: turned });
  }

  /** Leaves the chosen bin's spot in `best`. */
  private choose(width: number, height: number, turnable: boolean, smallest: number): number {
    const { open } = this;
    const short = Math.min(width, height);
    const long = Math.max(width, height);
    const size = turnable ? sizeKey(short, long, 1) : sizeKey(width, height, 0);
    const sign = this.choice === 'bwf' ? -1 : 1;
    let chosen: OpenBin | undefined;
    for (let i = 0; i < open.length; i++) {
      const entry = open[i];
      if (entry.shortRoom < short || entry.longRoom < long || entry.refused === size) continue;
      const { trial } = this;
      const packer = this.packers[entry.bin];
      trial.clear();
      packer.find(width, height, turnable, trial);
      if (!trial.found) {
        entry.refused = size;
        entry.shortRoom = packer.shortRoom;
        entry.longRoom = packer.longRoom ?? ANY;
        if (entry.shortRoom < smallest) open.splice(i--, 1);
      } else if (!chosen || sign * trial.compare(this.best) < 0) {
        chosen = entry;
        this.trial = this.best;
        this.best = trial;
        if (this.choice === 'bff') break;
      }
    }
    if (!chosen) return -1;
    // A merge or a closing shelf can make room.
    chosen.shortRoom = chosen.longRoom = ANY;
    chosen.refused = 0;
    return chosen.bin;
  }
}
