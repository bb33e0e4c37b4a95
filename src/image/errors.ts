export type ImageErrorCode =
  | 'empty-image'
  | 'cut-off-image'
  | 'lfs-pointer'
  | 'unknown-image'
  | 'damaged-image'
  | 'image-limit'
  | 'bad-nine-patch';

/** The message follows the file's name: "hero.png" + " is empty. Export it again." */
export class ImageError extends Error {
  constructor(
    readonly code: ImageErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export function cutOff(type: string): ImageError {
  return new ImageError('cut-off-image', `is a ${type} file that is cut off. Export or copy it again.`);
}

export function damaged(type: string): ImageError {
  return new ImageError(
    'damaged-image',
    `is a damaged ${type} file, or one of a kind that cannot be read. Export it again, as PNG if you can.`,
  );
}

export function isOutOfMemory(error: unknown): boolean {
  return error instanceof Error && /allocation failed|failed to allocate|out of memory/i.test(error.message);
}
