/** Small projects on disk, for the editor's tests. */
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';

export function write(file: string, content: string | Uint8Array): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, content);
}

/** An opaque picture in which no two pixels are alike, inside a clear margin. Each `seed` gives another. */
export function spritePng(width: number, height: number, seed: number, margin = 0): Buffer {
  const png = new PNG({ width: width + 2 * margin, height: height + 2 * margin });
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const colour = [(x * 5 + (seed >> 8)) & 255, (y * 5) & 255, seed & 255, 255];
      png.data.set(colour, ((y + margin) * png.width + x + margin) * 4);
    }
  }
  return PNG.sync.write(png);
}

export function readPng(file: string): PNG {
  return PNG.sync.read(readFileSync(file));
}

export function pixelAt({ data, width }: PNG, x: number, y: number): number[] {
  const start = (y * width + x) * 4;
  return [...data.subarray(start, start + 4)];
}

interface Area {
  x: number;
  y: number;
  w: number;
  h: number;
}

export interface HashFrame {
  frame: Area;
  rotated: boolean;
  spriteSourceSize: Area;
  sourceSize: { w: number; h: number };
}

/** `FOLDER/NAME.atlas.json`, with its sprites in `FOLDER/NAME` and its atlas in `FOLDER/atlas`. */
export class Project {
  readonly manifest: string;
  readonly sprites: string;
  readonly output: string;

  constructor(
    readonly folder: string,
    readonly name: string,
  ) {
    this.sprites = path.join(folder, name);
    this.manifest = `${this.sprites}.atlas.json`;
    this.output = path.join(folder, 'atlas', name);
  }

  addSprite(name: string, png: Buffer): this {
    write(path.join(this.sprites, `${name}.png`), png);
    return this;
  }

  /** File by file, so that the copies are writable though the originals may not be. */
  copySprites(from: string): this {
    for (const entry of readdirSync(from, { recursive: true, withFileTypes: true })) {
      const file = path.join(entry.parentPath, entry.name);
      if (entry.isFile()) write(path.join(this.sprites, path.relative(from, file)), readFileSync(file));
    }
    return this;
  }

  /** Sprites `a`, `b` and `c`. */
  addThreeSprites(): this {
    return this.addSprite('a', spritePng(40, 24, 1))
      .addSprite('b', spritePng(16, 36, 2))
      .addSprite('c', spritePng(20, 20, 3, 6));
  }

  writeManifest(values: Record<string, unknown> = {}): this {
    write(this.manifest, `${JSON.stringify({ sources: [this.name], ...values }, null, 2)}\n`);
    return this;
  }

  savedText(): string {
    return readFileSync(this.manifest, 'utf8');
  }

  frames(output = this.output): Record<string, HashFrame> {
    return (JSON.parse(readFileSync(`${output}.json`, 'utf8')) as { frames: Record<string, HashFrame> })
      .frames;
  }

  assertHolds(names: string[], output = this.output): void {
    assert.deepEqual(Object.keys(this.frames(output)).sort(), names);
  }

  /** Cuts every sprite back out of the first page, and compares it with its source. */
  assertExactPixels(): void {
    const page = readPng(`${this.output}.png`);
    for (const [name, { frame, rotated, spriteSourceSize: trim }] of Object.entries(this.frames())) {
      const source = readPng(path.join(this.sprites, `${name}.png`));
      const cut = Buffer.alloc(source.data.length);
      for (let y = 0; y < trim.h; y++) {
        for (let x = 0; x < trim.w; x++) {
          const [across, down] = rotated ? [trim.h - 1 - y, x] : [x, y];
          cut.set(
            pixelAt(page, frame.x + across, frame.y + down),
            ((trim.y + y) * source.width + trim.x + x) * 4,
          );
        }
      }
      // By default the colour under alpha 0 is cleared.
      for (let at = 0; at < cut.length; at += 4)
        if (source.data[at + 3] === 0) source.data.fill(0, at, at + 3);
      assert.ok(cut.equals(source.data), `${name} differs from its source`);
    }
  }
}
