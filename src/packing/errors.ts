export type PackErrorCode = 'invalid-option' | 'invalid-size' | 'too-large' | 'too-many-pages';

/** Input that cannot be packed. */
export class PackError extends Error {
  override readonly name = 'PackError';

  constructor(
    readonly code: PackErrorCode,
    message: string,
    /** Every offending rectangle. */
    readonly indices: number[] = [],
    /** For `too-many-pages`: how many are needed. */
    readonly pages?: number,
  ) {
    super(message);
  }
}
