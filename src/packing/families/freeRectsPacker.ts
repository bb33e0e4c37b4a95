import type { FreeRects } from './freeRects';
import type { Spot } from './packer';

/** The half of `Packer` that MaxRects and Guillotine share. They differ only in how they cut the free space. */
export abstract class FreeRectsPacker {
  constructor(protected readonly free: FreeRects) {}

  get shortRoom(): number {
    return this.free.shortRoom;
  }

  get longRoom(): number {
    return this.free.longRoom;
  }

  find(width: number, height: number, turnable: boolean, spot: Spot): void {
    this.free.find(width, height, turnable, spot);
  }

  update(width: number, height: number, turnable: boolean, spot: Spot): void {
    this.free.update(width, height, turnable, spot);
  }
}
