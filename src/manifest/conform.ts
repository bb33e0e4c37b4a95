/** Checks values against the option table, and accepts the ways in which people ordinarily write them. */
import * as z from 'zod/mini';
import { alternativesOf, closestTo, definitionOf, describeSchema, namesOf, type Schema } from './expectation';
import { MANIFEST_VERSION, OPTION_KEYS, OPTIONS, type ManifestValues } from './options';
import type { Finding, KeyPath } from './problem';

const MANIFEST_SHAPE = Object.fromEntries(OPTION_KEYS.map((key) => [key, z.optional(OPTIONS[key].schema)]));

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const show = (value: unknown) => {
  const text = JSON.stringify(value);
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
};

const nameOf = (path: KeyPath) => show(path.findLast((step) => typeof step === 'string'));

/** What a piece of text could stand for: itself, a name in other letter case, a number or a boolean. */
function readings(value: unknown): unknown[] {
  if (typeof value !== 'string') return [value];
  const word = value.trim().toLowerCase();
  if (word === 'true' || word === 'false') return [value, word === 'true'];
  return [value, /^[+-]?(\d+|\d*\.\d+)$/.test(word) ? Number(word) : word];
}

function wrongValue(value: unknown, schema: Schema, path: KeyPath): Finding {
  const guess = typeof value === 'string' && closestTo(value, alternativesOf(schema).flatMap(namesOf));
  const advice = guess ? `Did you mean "${guess}"?` : `Use ${describeSchema(schema)}.`;
  return {
    severity: 'error',
    code: 'invalid-value',
    message: `${nameOf(path)} cannot be ${show(value)}. ${advice}`,
    path,
    remedy: guess ? { title: `Change to "${guess}"`, changes: [{ path, value: guess }] } : undefined,
  };
}

function unknownKey(key: string, known: string[], path: KeyPath): Finding {
  const guess = closestTo(key, known);
  return {
    severity: 'warning',
    code: 'unknown-key',
    message: `${show(key)} is not a setting, and is ignored. ${guess ? `Did you mean "${guess}"?` : 'Remove it.'}`,
    path: [...path, key],
    key: { rename: guess },
  };
}

function conformObject(
  value: Record<string, unknown>,
  shape: Record<string, Schema>,
  path: KeyPath,
  findings: Finding[],
) {
  const result: Record<string, unknown> = {};
  const unused = Object.keys(shape).filter((key) => !Object.hasOwn(value, key));
  for (const [key, inner] of Object.entries(value)) {
    if (!Object.hasOwn(shape, key)) findings.push(unknownKey(key, unused, path));
    else if (inner !== null && inner !== undefined)
      result[key] = conform(inner, shape[key], [...path, key], findings);
  }
  for (const [key, schema] of Object.entries(shape)) {
    if (Object.hasOwn(result, key) || definitionOf(schema).type === 'optional') continue;
    const message = `${nameOf(path)} lacks "${key}". Add it: ${describeSchema(schema)}.`;
    findings.push({ severity: 'error', code: 'missing-key', message, path });
  }
  return result;
}

/** The value as the schema wants it. Where it reports an error, the result is not to be used. */
function conform(value: unknown, schema: Schema, path: KeyPath, findings: Finding[]): unknown {
  for (const alternative of alternativesOf(schema)) {
    const definition = definitionOf(alternative);
    if (definition.type === 'array') {
      if (!Array.isArray(value) || value.length === 0) continue;
      return value.map((item, index) => conform(item, definition.element, [...path, index], findings));
    } else if (definition.type === 'object') {
      if (isObject(value)) return conformObject(value, definition.shape, path, findings);
    } else if (definition.type === 'record') {
      if (!isObject(value)) continue;
      // `fromEntries` keeps a sprite named `__proto__` an ordinary key.
      return Object.fromEntries(
        Object.entries(value).map(([key, inner]) => [
          key,
          conform(inner, definition.valueType, [...path, key], findings),
        ]),
      );
    } else {
      const accepted = readings(value).filter((reading) => z.safeParse(alternative, reading).success);
      if (accepted.length > 0) return accepted[0];
    }
  }
  findings.push(wrongValue(value, schema, path));
}

export function conformManifest(written: Record<string, unknown>): {
  values: ManifestValues;
  findings: Finding[];
} {
  if (
    Number(readings(written.version).findLast((reading) => typeof reading === 'number')) > MANIFEST_VERSION
  ) {
    const message = `This manifest is version ${show(written.version)}, and this Atlas Packer reads up to version ${MANIFEST_VERSION}. Update Atlas Packer.`;
    return {
      values: {},
      findings: [{ severity: 'error', code: 'newer-version', message, path: ['version'] }],
    };
  }
  const findings: Finding[] = [];
  // `$schema` is for editors.
  const settings = Object.fromEntries(Object.entries(written).filter(([key]) => key !== '$schema'));
  const values: ManifestValues = conformObject(settings, MANIFEST_SHAPE, [], findings);
  if (!Object.hasOwn(values, 'sources')) {
    const message = 'The manifest has no "sources". Name the folder of your sprites: "sources": ["sprites"].';
    findings.push({ severity: 'error', code: 'missing-key', message, path: [] });
  }
  return { values, findings };
}
