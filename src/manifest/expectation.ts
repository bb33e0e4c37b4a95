/** What a schema accepts, in words, for messages, `--help` and the reference. */
import { distance } from 'fastest-levenshtein';
import * as z from 'zod/mini';

export type Schema = z.core.$ZodType;

export function definitionOf(schema: Schema): z.core.$ZodTypes['_zod']['def'] {
  return (schema as z.core.$ZodTypes)._zod.def;
}

/** The schemas that a value may match, with `optional` and unions opened up. */
export function alternativesOf(schema: Schema): Schema[] {
  const definition = definitionOf(schema);
  if (definition.type === 'optional') return alternativesOf(definition.innerType);
  return definition.type === 'union' ? definition.options.flatMap(alternativesOf) : [schema];
}

/** The names that a schema lists, if it is an enumeration. */
export function namesOf(schema: Schema): string[] {
  const definition = definitionOf(schema);
  return definition.type === 'enum' ? Object.values(definition.entries).map(String) : [];
}

const MOST_NAMES_LISTED = 16;

function describeOne(schema: Schema, quote: (value: string) => string): string {
  const definition = definitionOf(schema);
  switch (definition.type) {
    case 'enum': {
      const names = namesOf(schema).map(quote);
      if (names.length <= MOST_NAMES_LISTED) return names.join(', ');
      return `${names.slice(0, 4).join(', ')} and ${names.length - 4} more`;
    }
    case 'number': {
      const { type, minimum, maximum } = z.toJSONSchema(schema);
      if (minimum === maximum) return `${minimum}`;
      return `a ${type === 'integer' ? 'whole ' : ''}number from ${minimum} to ${maximum}`;
    }
    case 'string':
      return z.toJSONSchema(schema).pattern ? `a colour such as ${quote('#336699')}` : 'text';
    case 'boolean':
      return 'true or false';
    case 'literal':
      return definition.values.map(String).join(', ');
    case 'array':
      return 'a list of such';
    case 'object':
      return `an object with ${Object.keys(definition.shape).map(quote).join(', ')}`;
    default:
      return 'an object, by name';
  }
}

export function describeSchema(schema: Schema, quote = (value: string) => `"${value}"`): string {
  return alternativesOf(schema)
    .map((alternative) => describeOne(alternative, quote))
    .join(', or ');
}

/** The candidate that `word` is most likely a slip for. */
export function closestTo(word: string, candidates: readonly string[]): string | undefined {
  const plain = (text: string) => text.toLowerCase().replace(/[-_ ]/g, '');
  const slip = plain(word.slice(0, 200));
  let best: string | undefined;
  let least = Math.max(2, slip.length / 3) + 0.5;
  for (const candidate of candidates) {
    const cost = distance(slip, plain(candidate));
    if (cost < least && cost < slip.length) [best, least] = [candidate, cost];
  }
  return best ?? candidates.find((candidate) => slip.length >= 3 && plain(candidate).includes(slip));
}
