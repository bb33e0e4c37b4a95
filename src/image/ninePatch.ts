/** Android's `.9.png`: a one-pixel border whose black guides mark what stretches and where content goes. */
import { ImageError } from './errors';
import { crop, type Pixels } from './pixels';

interface Insets {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface Guides {
  nineSlice: Insets;
  content?: Insets;
  /** A side has several stretching ranges, which were joined. */
  joined: boolean;
}

function invalid(cause: string): ImageError {
  return new ImageError(
    'bad-nine-patch',
    `is named as a nine-patch, but ${cause}. Give it a clear 1 px border with black guides, or take ".9" out of its name.`,
  );
}

function isGuide({ data, width }: Pixels, x: number, y: number): boolean {
  const [red, green, blue, alpha] = data.subarray((y * width + x) * 4);
  if (alpha < 128) return false;
  if (Math.max(red, green, blue) < 32) return true;
  // White is a blank border, and red marks optical bounds.
  if (red === 255 && green === blue && (green === 255 || green === 0)) return false;
  throw invalid(`its border has a coloured pixel at ${x}, ${y}`);
}

function readSide(length: number, guideAt: (along: number) => boolean) {
  const marks = Array.from({ length }, (_, along) => guideAt(along + 1));
  const first = marks.indexOf(true);
  const last = marks.lastIndexOf(true);
  if (first < 0) return undefined;
  return { before: first, after: length - 1 - last, gaps: marks.slice(first, last).includes(false) };
}

type Side = ReturnType<typeof readSide>;

function insets(across: Side, down: Side): Insets {
  return {
    left: across?.before ?? 0,
    top: down?.before ?? 0,
    right: across?.after ?? 0,
    bottom: down?.after ?? 0,
  };
}

export function readNinePatch(image: Pixels): { pixels: Pixels; guides: Guides } {
  const width = image.width - 2;
  const height = image.height - 2;
  if (width < 1 || height < 1) throw invalid('it is smaller than 3×3');
  const [top, bottom] = [0, height + 1].map((y) => readSide(width, (x) => isGuide(image, x, y)));
  const [left, right] = [0, width + 1].map((x) => readSide(height, (y) => isGuide(image, x, y)));
  return {
    pixels: crop(image, { x: 1, y: 1, width, height }),
    guides: {
      nineSlice: insets(top, left),
      content: bottom || right ? insets(bottom ?? top, right ?? left) : undefined,
      joined: Boolean(top?.gaps || left?.gaps),
    },
  };
}
