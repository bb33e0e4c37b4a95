/** The one table of options. Types, defaults, checks, the JSON Schema, flags and the reference all come from it. */
import * as z from 'zod/mini';
import { FORMAT_NAMES } from '../formats/registry';
import { BIN_CHOICES, EFFORTS, HEURISTIC_ALIASES, HEURISTICS, SORTS } from '../packing/variants';
import type { HeuristicAlias } from '../packing/variants';
import { LIMITS } from '../limits';

export const MANIFEST_VERSION = 1;
export const DEFAULT_FPS = 12;

const whole = (least: number, most: number) => z.int().check(z.gte(least), z.lte(most));
const number = (least: number, most: number) => z.number().check(z.gte(least), z.lte(most));
const text = () => z.string().check(z.minLength(1));
const oneOrMore = <T extends z.ZodMiniType>(item: T) => z.union([item, z.array(item).check(z.minLength(1))]);

function described<T extends z.ZodMiniType>(schema: T, description: string) {
  const optional = z.optional(schema);
  z.globalRegistry.add(optional, { description });
  return optional;
}

const border = whole(0, LIMITS.side);
const fraction = number(-100, 100);

export const SPRITE_RULE = z.strictObject({
  pivot: described(
    z.strictObject({ x: fraction, y: fraction }),
    'The origin, as fractions of the untrimmed sprite from its top left.',
  ),
  nineSlice: described(
    z.strictObject({ left: border, top: border, right: border, bottom: border }),
    'The borders that do not stretch, in source pixels. The sprite is then not trimmed or turned unless asked.',
  ),
  trim: described(z.boolean(), 'Overrides `trim`.'),
  rotate: described(z.boolean(), 'Overrides `rotate`.'),
  extrude: described(whole(0, 256), 'Overrides `extrude`.'),
  group: described(text(), 'Sprites of one group share a page when they can.'),
});

const animation = z.strictObject({
  frames: described(
    oneOrMore(text()),
    'Sprite names or globs, in playing order. Without it, the numbered sprites that bear the animation’s name.',
  ),
  fps: described(number(0.01, 1000), `Frames a second; ${DEFAULT_FPS} by default.`),
});

interface Option<Schema, Fallback> {
  schema: Schema;
  /** The value when the key is left out. */
  fallback: Fallback;
  description: string;
  /** What the reference gives as the default, where `fallback` does not say it all. */
  defaultText?: string;
}

function option<Schema extends z.ZodMiniType, const Fallback extends z.infer<Schema> | undefined>(
  schema: Schema,
  fallback: Fallback,
  description: string,
  defaultText?: string,
): Option<Schema, Fallback> {
  return { schema, fallback, description, defaultText };
}

const aliases = Object.keys(HEURISTIC_ALIASES) as HeuristicAlias[];

// prettier-ignore
export const OPTIONS = {
  version: option(whole(1, MANIFEST_VERSION), MANIFEST_VERSION,
    'The version of the manifest’s format.'),
  sources: option(oneOrMore(text()), undefined,
    'Folders (searched recursively), files or globs, relative to the manifest. An entry that starts with `!` excludes.', 'required'),
  output: option(text(), undefined,
    'Where the atlas goes: a path without extension. Pages are `NAME.png`, `NAME-1.png`…, and a scale other than 1 adds `@2x`.', '`atlas/NAME`'),
  format: option(oneOrMore(z.enum(FORMAT_NAMES)), 'json-hash',
    'The data format that your engine loads, or a list of them.'),
  template: option(text(), undefined,
    'For the `template` format: the path of a Mustache file. `sheet.lua.mustache` writes `NAME.lua`.'),
  typescript: option(z.boolean(), false,
    'Also write `NAME.ts`, with the sprite and animation names as types.'),
  image: option(z.enum(['png', 'png8', 'webp', 'jpeg']), 'png',
    'The type of the pages. `png8` has a palette, and is exact up to 256 colours.'),
  quality: option(whole(1, 100), undefined,
    'The quality of `webp` and `jpeg` pages.', 'lossless for `webp`, 90 for `jpeg`'),
  background: option(z.string().check(z.regex(/^#[0-9a-fA-F]{6}$/)), '#ffffff',
    'The colour, as `#rrggbb`, behind the sprites of `jpeg` pages.'),
  heuristic: option(z.enum(['auto', ...HEURISTICS, ...aliases]), 'auto',
    'How a sprite’s place is chosen. `auto` searches for the smallest atlas.'),
  sort: option(z.enum(['auto', ...SORTS]), 'auto',
    'The order in which sprites are placed. `none` is name order; `global` takes the best-fitting sprite at each step.'),
  binChoice: option(z.enum(['auto', ...BIN_CHOICES]), 'auto',
    'Which page a sprite goes to: next, first, best or worst fit.'),
  effort: option(z.enum(EFFORTS), 'normal',
    'How hard whatever is `auto` searches. It counts work, not time, so every machine gets the same atlas.'),
  binWidth: option(whole(1, LIMITS.side), 4096,
    'The largest width of a page, in pixels.'),
  binHeight: option(whole(1, LIMITS.side), 4096,
    'The largest height of a page, in pixels.'),
  shrink: option(z.boolean(), true,
    'Make each page as small as it can be. Otherwise every page has the bin’s size.'),
  powerOfTwo: option(z.boolean(), false,
    'A page’s sides are powers of two.'),
  square: option(z.boolean(), false,
    'Pages are square.'),
  multipleOf: option(whole(1, LIMITS.side), 1,
    'A page’s sides are multiples of this; 4 suits block compression.'),
  maxAspect: option(number(1, LIMITS.side), 2,
    'The most that a page’s long side may be, over its short side. It yields where one sprite or the bin dictates the shape, and on a last, partly used page.'),
  maxPages: option(whole(1, LIMITS.sprites), undefined,
    'Needing more pages than this is an error.', 'no limit'),
  rotate: option(z.boolean(), undefined,
    'Sprites may be turned by 90°.', 'by format'),
  padding: option(whole(0, 256), 2,
    'Clear pixels between sprites.'),
  border: option(whole(0, 256), 0,
    'Clear pixels along a page’s edges.'),
  extrude: option(whole(0, 256), 0,
    'How far each sprite’s edge pixels are repeated outwards, in room of their own.'),
  trim: option(z.boolean(), undefined,
    'Cut clear margins away. The data file records the offsets.', '`true`, where the format has offsets'),
  trimThreshold: option(whole(0, 254), 0,
    'Margins whose alpha is at or below this are trimmed.'),
  dedupe: option(z.boolean(), true,
    'Sprites with the same pixels after trimming share one frame.'),
  alpha: option(z.enum(['clear', 'keep', 'bleed', 'premultiply']), 'clear',
    'The colour under alpha 0 is zeroed (`clear`), kept as data (`keep`) or taken from the nearest visible pixels (`bleed`); `premultiply` multiplies all colour by alpha.'),
  scales: option(oneOrMore(number(0.01, 16)), 1,
    'One atlas is written for each scale. The sources are scale 1.', '`[1]`'),
  scaleFilter: option(z.enum(['smooth', 'nearest']), 'smooth',
    'How sprites are scaled. `nearest` suits pixel art.'),
  keepExtensions: option(z.boolean(), false,
    'Keep the file’s extension in a sprite’s name.'),
  sprites: option(z.record(z.string(), SPRITE_RULE), undefined,
    'Settings for single sprites, by name or by a glob on names. Later globs win, and an exact name wins over any glob.'),
  animations: option(z.union([z.enum(['auto']), z.literal(false), z.record(z.string(), animation)]), 'auto',
    'Animations are found from numbered names (`auto`), off (`false`), or declared by name. Each is a group.'),
  keepLayout: option(z.boolean(), false,
    'Unchanged sprites keep their places. The layout is kept in `NAME.layout.json`, beside the pages; commit it.'),
};

export type OptionKey = keyof typeof OPTIONS;
export const OPTION_KEYS = Object.keys(OPTIONS) as OptionKey[];

type ValueOf<K extends OptionKey> = z.infer<(typeof OPTIONS)[K]['schema']>;

/** A manifest as a user writes it. */
export type ManifestValues = { [K in OptionKey]?: ValueOf<K> };

export type SpriteRule = z.infer<typeof SPRITE_RULE>;

export type WithDefaults = {
  [K in OptionKey]: ValueOf<K> | (undefined extends (typeof OPTIONS)[K]['fallback'] ? undefined : never);
};

type ListKey = 'sources' | 'format' | 'scales';
type DecidedKey = 'output' | 'rotate' | 'trim';

/** A manifest with every default decided, and lists where one value may stand for a list. */
export type Settings = Omit<WithDefaults, ListKey | DecidedKey> & {
  [K in ListKey]: Extract<ValueOf<K>, unknown[]>;
} & { [K in DecidedKey]: ValueOf<K> };
