import type { Problem } from '../manifest/problem';
import type { Variant } from '../packing/variants';

export interface Progress {
  stage: 'load' | 'layout' | 'write';
  /** Of this stage, 0 to 1. */
  fraction: number;
}

/** The atlas at one scale, in figures. */
export interface AtlasSummary {
  scale: number;
  pages: { width: number; height: number; fill: number }[];
  sprites: number;
  /** Sprites that share another's pixels. */
  duplicates: number;
  /** Σ (w + padding)(h + padding) over the distinct images ÷ the same over the pages; 0 to 1. */
  fill: number;
  /** What the pages take as RGBA textures. */
  gpuBytes: number;
  /** The paper's variant that made the layout; absent where the search did. */
  variant?: Variant;
}

/** All paths are absolute. */
export interface BuildReport {
  manifestPath: string;
  /** No error was found; for a check, the files on disk are also up to date. */
  ok: boolean;
  /** The file is another tool's output, and was left alone. */
  foreign: boolean;
  problems: Problem[];
  /** One for each scale. */
  atlases: AtlasSummary[];
  /** Every file of the atlas. */
  files: string[];
  /** The files that changed; for a check, that would. */
  written: string[];
  /** Files of ours that are no longer needed. */
  removed: string[];
}
