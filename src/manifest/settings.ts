/** From the values that a user wrote to settings with every default decided. */
import { planFormats } from '../formats/plan';
import { OPTION_KEYS, OPTIONS, type ManifestValues, type Settings, type WithDefaults } from './options';
import { tidyPath } from './paths';
import type { Finding } from './problem';

export interface Decided {
  settings: Settings;
  /** The way in which the formats store a rotated sprite. */
  rotation: 'cw' | 'ccw';
  /** Settings that the formats rule out, each with the reason. */
  locked: Partial<Record<keyof Settings, string>>;
  /** `maxPages` comes from a format, so the user cannot raise it. */
  formatLimitsPages: boolean;
  findings: Finding[];
}

const DEFAULTS = Object.fromEntries(OPTION_KEYS.map((key) => [key, OPTIONS[key].fallback])) as WithDefaults;

export const listOf = <T>(value: T | T[]): T[] => (Array.isArray(value) ? value : [value]);
const distinct = <T>(value: T | T[]): T[] => [...new Set(listOf(value))];

function tidySource(source: string): string {
  if (source.startsWith('!')) return `!${tidyPath(source.slice(1))}`;
  const tidy = tidyPath(source);
  return tidy.startsWith('!') ? `./${tidy}` : tidy;
}

function checkOutput(output: string): Finding[] {
  const name = output.slice(output.lastIndexOf('/') + 1);
  // eslint-disable-next-line no-control-regex -- control characters are what it looks for
  if (!/^\.{0,2}$|[<>:"|?*\x00-\x1f]/.test(name) && !output.includes('\0')) return [];
  const message = `"output" must end in a file name that every system accepts, and ${JSON.stringify(name)} is none. Write it like "atlas/sprites".`;
  return [{ severity: 'error', code: 'invalid-value', message, path: ['output'] }];
}

/** Settings that are valid but do nothing, or do harm, beside the others. */
function checkCombinations(values: ManifestValues, { image }: Settings): Finding[] {
  const idle = (key: keyof ManifestValues, applies: boolean, needs: string): Finding[] =>
    values[key] === undefined || applies
      ? []
      : [
          {
            severity: 'warning',
            code: 'idle-setting',
            message: `"${key}" has no effect unless ${needs}. Remove it, or change that.`,
            path: [key],
            remedy: { title: `Remove "${key}"`, changes: [{ path: [key], value: undefined }] },
          },
        ];
  return [
    ...idle('quality', image === 'webp' || image === 'jpeg', '"image" is "webp" or "jpeg"'),
    ...idle('background', image === 'jpeg', '"image" is "jpeg"'),
  ];
}

/** `values` have been conformed without error. */
export function decideSettings(values: ManifestValues, name: string): Decided {
  const given = { ...DEFAULTS, ...values };
  const format = distinct(given.format);
  const plan = planFormats({
    ...given,
    format,
    scales: values.scales === undefined ? undefined : distinct(values.scales),
  });
  const settings: Settings = {
    ...given,
    format,
    sources: listOf(values.sources ?? []).map(tidySource),
    output: values.output
      ? tidyPath(values.output).replace(/\.(png|webp|jpe?g|json)$/i, '')
      : `atlas/${name}`,
    template: values.template && tidyPath(values.template),
    rotate: plan.rotate,
    trim: plan.trim,
    scales: plan.scales,
    maxPages: plan.maxPages,
  };
  return {
    settings,
    rotation: plan.rotation,
    locked: plan.locked,
    formatLimitsPages: plan.maxPages !== values.maxPages,
    findings: [
      ...plan.issues,
      ...(values.output ? checkOutput(settings.output) : []),
      ...checkCombinations(values, settings),
    ],
  };
}
