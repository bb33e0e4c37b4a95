import path from 'node:path';
import { getNodeValue, type Node } from 'jsonc-parser';
import { conformManifest } from './conform';
import { locate, positionsIn } from './locate';
import type { ManifestValues } from './options';
import { isForeign, parseManifest } from './parse';
import { atlasName } from './paths';
import { hasErrors, type Finding, type KeyPath, type Problem } from './problem';
import { decideSettings, type Decided } from './settings';

/** A manifest that has no errors of its own. */
export interface Manifest extends Omit<Decided, 'findings'> {
  /** Absolute. */
  file: string;
  folder: string;
}

export interface ManifestReading {
  foreign: boolean;
  manifest?: Manifest;
  locked: Decided['locked'];
  problems: Problem[];
  /** Places later findings in the same text. */
  locate: (findings: readonly Finding[]) => Problem[];
}

function repeatedKeys(node: Node, at: KeyPath = []): Finding[] {
  if (node.type !== 'object') return [];
  const seen = new Set<string>();
  return (node.children ?? []).flatMap(({ children = [] }) => {
    const key = String(children[0].value);
    const path = [...at, key];
    const inner = repeatedKeys(children[1], path);
    if (seen.size < seen.add(key).size) return inner;
    const message = `${JSON.stringify(key)} is written twice, and this one counts. Remove the other.`;
    return [{ severity: 'warning', code: 'repeated-key', message, path, key: {} }, ...inner];
  });
}

/** Never throws. `overrides` replace the text's values, and are checked like them. */
export function readManifest(file: string, text: string, overrides: ManifestValues = {}): ManifestReading {
  const parsed = parseManifest(text);
  const root = 'root' in parsed ? parsed.root : undefined;
  const place = (findings: readonly Finding[]) => locate(file, text, root, findings);
  const empty = { foreign: false, locked: {}, problems: [], locate: place };
  if (isForeign(text)) return { ...empty, foreign: true };
  if ('fault' in parsed) {
    const { fault } = parsed;
    return {
      ...empty,
      problems: [{ severity: 'error', ...fault, file, ...positionsIn(text)(fault.offset) }],
    };
  }

  const written = getNodeValue(parsed.root) as Record<string, unknown>;
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  const conformed = conformManifest({ ...written, ...Object.fromEntries(given) });
  const findings = [...repeatedKeys(parsed.root), ...conformed.findings];
  if (hasErrors(findings)) return { ...empty, problems: place(findings) };

  const { findings: conflicts, ...decided } = decideSettings(conformed.values, atlasName(file));
  return {
    ...empty,
    locked: decided.locked,
    manifest: hasErrors(conflicts) ? undefined : { ...decided, file, folder: path.dirname(file) },
    problems: place([...findings, ...conflicts]),
  };
}
