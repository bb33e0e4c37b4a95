import * as z from 'zod/mini';
import { OPTION_KEYS, OPTIONS, type OptionKey } from './options';

/** An option's default, as Markdown. */
export function defaultText(key: OptionKey): string {
  const { defaultText, fallback } = OPTIONS[key];
  return defaultText ?? (fallback === undefined ? 'none' : `\`${fallback}\``);
}

/**
 * The schema for completion and hover. It accepts anything: our own checks know the mess that is fine,
 * leave other tools' files alone, and would otherwise report each problem a second time.
 */
export function manifestJsonSchema(): object {
  const properties = OPTION_KEYS.map((key) => {
    const { schema, description, fallback } = OPTIONS[key];
    const accepted = { ...z.toJSONSchema(schema, { target: 'draft-7' }), $schema: undefined };
    const markdownDescription = `${description}\n\nDefault: ${defaultText(key)}.`;
    return [key, { description, markdownDescription, default: fallback, anyOf: [accepted, {}] }] as const;
  });
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Atlas Packer manifest',
    allowComments: true,
    allowTrailingCommas: true,
    properties: Object.fromEntries(properties),
  };
}
