import { PackError } from './errors';
import type { LayoutOptions, PackOptions } from './types';
import { BIN_CHOICES, EFFORTS, HEURISTIC_ALIASES, HEURISTICS, SORTS } from './variants';
import type { Heuristic, HeuristicAlias } from './variants';

/** The longest side of a bin. Coordinates then fit 32 bits, and areas are exact as doubles. */
export const MAX_SIDE = 2 ** 24;

/** Options that have been checked, with aliases replaced. */
export interface CheckedOptions extends LayoutOptions {
  heuristic: Heuristic | 'auto';
}

function refuse(key: string, value: unknown, wanted: string): never {
  const shown = typeof value === 'string' ? `"${value}"` : String(value);
  throw new PackError('invalid-option', `The option ${key} is ${shown}, but must be ${wanted}.`);
}

const isAlias = (name: string): name is HeuristicAlias => Object.hasOwn(HEURISTIC_ALIASES, name);

const HEURISTIC_NAMES = ['auto', ...HEURISTICS, ...Object.keys(HEURISTIC_ALIASES).filter(isAlias)] as const;

/** Fills in the library's defaults, and refuses bad values. Other keys, such as a manifest's, are ignored. */
export function checkOptions(options: PackOptions = {}): CheckedOptions {
  if (typeof options !== 'object' || options === null) {
    throw new PackError('invalid-option', 'The options must be an object.');
  }

  function oneOf<T extends string>(key: keyof LayoutOptions, names: readonly T[], fallback: T): T {
    const value = options[key] ?? fallback;
    const name = (typeof value === 'string' ? value.toLowerCase() : '') as T;
    if (names.includes(name)) return name;
    const wanted =
      names.length > 20 ? '"auto" or a name such as "maxrects-bssf"' : `one of ${names.join(', ')}`;
    return refuse(key, value, wanted);
  }
  function whole(key: keyof LayoutOptions, least: number, fallback: number, most = MAX_SIDE): number {
    const value = options[key] ?? fallback;
    const valid = typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most;
    return valid ? value : refuse(key, value, `a whole number from ${least} to ${most}`);
  }
  function flag(key: keyof LayoutOptions, fallback: boolean): boolean {
    const value = options[key] ?? fallback;
    return typeof value === 'boolean' ? value : refuse(key, value, 'true or false');
  }

  const heuristic = oneOf('heuristic', HEURISTIC_NAMES, 'auto');
  const maxAspect = options.maxAspect ?? 2;
  if (typeof maxAspect !== 'number' || !(maxAspect >= 1)) refuse('maxAspect', maxAspect, 'at least 1');
  const unlimited = (options.maxPages ?? Infinity) === Infinity;
  return {
    heuristic: isAlias(heuristic) ? HEURISTIC_ALIASES[heuristic] : heuristic,
    sort: oneOf('sort', ['auto', ...SORTS], 'auto'),
    binChoice: oneOf('binChoice', ['auto', ...BIN_CHOICES], 'auto'),
    effort: oneOf('effort', EFFORTS, 'normal'),
    binWidth: whole('binWidth', 1, 4096),
    binHeight: whole('binHeight', 1, 4096),
    shrink: flag('shrink', false),
    powerOfTwo: flag('powerOfTwo', false),
    square: flag('square', false),
    multipleOf: whole('multipleOf', 1, 1),
    maxAspect,
    maxPages: unlimited ? undefined : whole('maxPages', 1, 1, Number.MAX_SAFE_INTEGER),
    rotate: flag('rotate', true),
    padding: whole('padding', 0, 0),
    border: whole('border', 0, 0),
    extrude: whole('extrude', 0, 0),
  };
}
