export const FORMAT_NAMES = ['json-hash'] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];
