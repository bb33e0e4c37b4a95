/** The neutral description that feeds every format. Lengths are page pixels at the sheet's scale; y runs down. */

export interface Insets {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Fractions of the untrimmed, upright sprite, from its top left. */
export interface Pivot {
  x: number;
  y: number;
}

export interface SpriteDescription {
  name: string;
  /** The source file, relative to the manifest, for messages. */
  file: string;
  /** Index into the sheet's pages. */
  page: number;
  x: number;
  y: number;
  /** The trimmed size, upright. A rotated sprite covers `height` × `width` on the page. */
  width: number;
  height: number;
  rotated: boolean;
  trimmed: boolean;
  /** The trimmed box's top left within the untrimmed sprite. */
  offsetX: number;
  offsetY: number;
  sourceWidth: number;
  sourceHeight: number;
  pivot?: Pivot;
  /** The borders that do not stretch, measured on the untrimmed sprite. */
  nineSlice?: Insets;
  /** A nine-patch's content padding. */
  content?: Insets;
}

export interface PageDescription {
  /** The image's file name. It lies beside the data files. */
  image: string;
  width: number;
  height: number;
  /** In natural name order. */
  sprites: SpriteDescription[];
}

export interface AnimationDescription {
  name: string;
  /** Sprite names, in playing order. */
  frames: string[];
  fps: number;
}

/** The atlas at one scale. Each scale has its own layout and trim, and the same names. */
export interface Sheet {
  /** The last segment of the manifest's `output`. */
  name: string;
  scale: number;
  premultiplied: boolean;
  /** The manifest asks for nearest-neighbour scaling. */
  pixelArt: boolean;
  pages: PageDescription[];
  animations: AnimationDescription[];
}
