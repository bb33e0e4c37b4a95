import type { Shape, Stock, Trail } from './stock';

/** The level of the room's sides. */
const WALL = 2 ** 29;

/** A layout in the making: a skyline, and what is left to place. Instances are reused. */
export class Draft {
  /**
   * Pairs of x and level, from left to right, with a wall at each end. A segment is named by the position of
   * its x, so its level is at `+ 1`, its end at `+ 2`, and its neighbours' levels at `- 1` and `+ 3`.
   */
  skyline = new Int32Array(16);
  /** The right wall. */
  end = 0;
  /** By kind. */
  readonly left: Int32Array;
  /** Area under the skyline that holds nothing. */
  waste = 0;
  placedArea = 0;
  /** The sum of the guide's rewards for the placed items. */
  reward = 0;
  trail: Trail | undefined;
  private placedHash = 0;
  /** The first shapes that are left, in the stock's two orders. */
  private narrowestAt = 0;
  private lowestAt = 0;

  constructor(private readonly stock: Stock) {
    this.left = new Int32Array(stock.kinds.length);
  }

  /** The least width of a shape that is left. Something must be left. */
  narrowest(): number {
    const { shapes } = this.stock;
    while (this.left[shapes[this.narrowestAt].kind] === 0) this.narrowestAt++;
    return shapes[this.narrowestAt].width;
  }

  lowest(): number {
    const shapes = this.stock.lowestFirst;
    while (this.left[shapes[this.lowestAt].kind] === 0) this.lowestAt++;
    return shapes[this.lowestAt].height;
  }

  reset(width: number): void {
    this.skyline.set([0, WALL, 0, 0, width, WALL]);
    this.end = 4;
    this.left.set(this.stock.counts);
    this.waste = this.placedArea = this.reward = this.placedHash = this.narrowestAt = this.lowestAt = 0;
    this.trail = undefined;
  }

  /** Leaves room for one more segment. */
  copy(other: Draft): void {
    const { end, skyline: from } = other;
    if (this.skyline.length < end + 4) this.skyline = new Int32Array(2 * end + 4);
    const to = this.skyline;
    for (let i = 0; i < end + 2; i++) to[i] = from[i];
    this.end = end;
    this.left.set(other.left);
    this.waste = other.waste;
    this.placedArea = other.placedArea;
    this.reward = other.reward;
    this.trail = other.trail;
    this.placedHash = other.placedHash;
    this.narrowestAt = other.narrowestAt;
    this.lowestAt = other.lowestAt;
  }

  /** The lowest segment below `height`, or the narrowest that lies below both neighbours; 0 if there is none. */
  nextGap(height: number, narrowest: boolean): number {
    const { skyline, end } = this;
    let gap = 0;
    let least = narrowest ? WALL : height;
    for (let i = 2; i < end; i += 2) {
      const y = skyline[i + 1];
      const rank = narrowest ? skyline[i + 2] - skyline[i] : y;
      if (rank >= least || y >= height || y > skyline[i - 1] || y > skyline[i + 3]) continue;
      least = rank;
      gap = i;
    }
    return gap;
  }

  /** Gives up a gap as far as `level`. */
  raise(gap: number, level: number): void {
    const { skyline } = this;
    this.waste += (level - skyline[gap + 1]) * (skyline[gap + 2] - skyline[gap]);
    this.setLevel(gap, level);
  }

  /** Puts a shape into a gap, against the higher neighbour. */
  place(gap: number, shape: Shape, reward: number): void {
    const { skyline } = this;
    const y = skyline[gap + 1];
    const spare = skyline[gap + 2] - skyline[gap] - shape.width;
    let segment = gap;
    if (spare > 0) {
      const atLeft = skyline[gap - 1] >= skyline[gap + 3];
      for (let i = this.end + 1; i >= gap; i--) skyline[i + 2] = skyline[i];
      this.end += 2;
      skyline[gap + 2] += atLeft ? shape.width : spare;
      if (!atLeft) segment += 2;
    }
    this.trail = { shape, x: skyline[segment], y, previous: this.trail };
    this.setLevel(segment, y + shape.height);
    this.left[shape.kind]--;
    this.placedArea += shape.width * shape.height;
    this.reward += reward;
    const mixed = Math.imul(shape.kind + 1, 0x9e3779b1);
    this.placedHash = (this.placedHash + (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >> 3)) & 0x3fffffff;
  }

  /** Equal for layouts with the same future, and almost never otherwise. */
  hash(): number {
    const { skyline, end } = this;
    let hash = this.placedHash;
    for (let i = 2; i < end; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ skyline[i], 0x9e3779b1);
    return hash >> 1;
  }

  private setLevel(segment: number, level: number): void {
    const { skyline } = this;
    skyline[segment + 1] = level;
    if (skyline[segment + 3] === level) this.remove(segment + 2);
    if (skyline[segment - 1] === level) this.remove(segment);
  }

  private remove(segment: number): void {
    const { skyline, end } = this;
    for (let i = segment; i < end; i++) skyline[i] = skyline[i + 2];
    this.end -= 2;
  }
}
