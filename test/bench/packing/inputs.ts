/** Seeded inputs for the benchmarks and the tests. */
import { Random } from '../../../src/packing/random';
import type { Size } from '../../../src/packing/types';

export function randomRects(count: number, least: number, most: number, seed = 1): Size[] {
  const random = new Random(seed);
  return Array.from({ length: count }, () => ({
    width: random.between(least, most),
    height: random.between(least, most),
  }));
}
