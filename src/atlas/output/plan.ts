/** Decides what a build would write and remove, and what it must refuse. It changes nothing. */
import { lstatSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { readComment } from '../../image/containers';
import { decodeImage } from '../../image/decode';
import { samePixels } from '../../image/pixels';
import type { Manifest } from '../../manifest/manifest';
import { isForeign } from '../../manifest/parse';
import { isManifestPath, isWithin, labelOf, relativePath } from '../../manifest/paths';
import type { Finding } from '../../manifest/problem';
import { decodeText } from '../../manifest/text';
import { fold } from '../fileSystem';
import { isTimeToPause, pause } from '../job';
import { outputOf, realPath } from './location';
import { hasDataMark, parsePageMark, textDigest } from './mark';
import { readOwnership } from './ownership';

export interface OutputFile {
  /** Absolute. */
  file: string;
  bytes: Uint8Array;
  isPage: boolean;
}

export interface OutputRules {
  /** Sprites and the template. */
  inputs: readonly string[];
  /** Outputs must lie in one of these folders. */
  within?: readonly string[];
  /** Files without our mark that may be replaced; `true` for any. */
  replace?: readonly string[] | true;
  /** Nothing will be written, so only the content counts, and not whose a file is. */
  check?: boolean;
}

export interface OutputPlan {
  /** `old` is what lies there now: nothing, a file that only its page vouches for, or any other. */
  write: (OutputFile & { old: 'none' | 'vouched' | 'other' })[];
  staleData: string[];
  stalePages: string[];
  findings: Finding[];
}

/** Deflate's output differs between machines, and git may change line ends; neither is a change. */
async function sameContent(
  old: Buffer,
  { bytes, isPage }: OutputFile,
  ignoreMark: boolean,
): Promise<boolean> {
  if (old.equals(bytes)) return true;
  if (!isPage) return textDigest(old) === textDigest(bytes);
  if (!ignoreMark && readComment(old) !== readComment(Buffer.from(bytes))) return false;
  const oldPixels = await decodeImage(old).catch(() => undefined);
  return oldPixels !== undefined && samePixels(oldPixels, await decodeImage(bytes));
}

/** Two paths to one file, by link or by letter case, have one identity. */
function identity(file: string): string | undefined {
  const stats = lstatSync(file, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.dev} ${stats.ino} ${fold(path.basename(file))}`;
}

type Refusal = [code: string, cause: string];

/** The reasons to leave a path alone that no consent overrides. */
function guard(manifest: Manifest, { inputs, within }: OutputRules, claimed: Map<string, string>) {
  const { folder } = outputOf(manifest);
  const roots = within?.map(realPath);
  const inputsByName = new Map<string, string[]>();
  for (const input of [manifest.file, ...inputs]) {
    const name = fold(path.basename(input));
    if (!inputsByName.get(name)?.push(input)) inputsByName.set(name, [input]);
  }
  return (file: string): Refusal | undefined => {
    const real = path.join(realPath(path.dirname(file)), path.basename(file));
    if (roots && !roots.some((root) => isWithin(root, real))) {
      return [
        'outside-workspace',
        'lies outside the workspace. Change "output", or build with the command line.',
      ];
    }
    if (inputsByName.get(fold(path.basename(file)))?.some((input) => fold(realPath(input)) === fold(real))) {
      return [
        'output-on-source',
        'is one of this atlas’s own sources, and is never overwritten. Change "output".',
      ];
    }
    const owner = claimed.get(fold(relativePath(folder, file).split('/')[0]));
    if (owner) {
      return [
        'output-clash',
        `is written by ${labelOf(manifest.folder, owner)}. Change "output" in one of the two.`,
      ];
    }
  };
}

export async function planOutputs(
  manifest: Manifest,
  files: readonly OutputFile[],
  rules: OutputRules,
  signal?: AbortSignal,
): Promise<OutputPlan> {
  const ownership = readOwnership(manifest);
  const vouched = new Set(ownership.data.map(fold));
  const forbid = guard(manifest, rules, ownership.claimed);
  const plan: OutputPlan = { write: [], staleData: [], stalePages: [], findings: [] };

  async function consider(output: OutputFile): Promise<Refusal | undefined> {
    const { file, isPage } = output;
    const stats = lstatSync(file, { throwIfNoEntry: false });
    if (!stats) return void plan.write.push({ ...output, old: 'none' });
    if (!stats.isFile()) {
      return [
        'output-not-a-file',
        `is a ${stats.isDirectory() ? 'folder' : 'link or device'}. Move it, or change "output".`,
      ];
    }
    const old = readFileSync(file);
    if (await sameContent(old, output, rules.check === true)) return;
    if (isManifestPath(file) && !isForeign(decodeText(old))) {
      return ['output-on-manifest', 'is a manifest, and is never overwritten. Change "output".'];
    }
    const isOurs = isPage
      ? parsePageMark(readComment(old)) !== undefined
      : hasDataMark(old) || vouched.has(fold(file));
    if (!rules.check && !isOurs && !(rules.replace === true || rules.replace?.includes(file))) {
      return [
        'foreign-output',
        'was not written by Atlas Packer. Move it, change "output", or agree to replace it (--force).',
      ];
    }
    // A rename would get past this on most systems, but the flag is how people and Perforce say "leave it".
    if (!rules.check && (stats.mode & 0o222) === 0)
      return ['read-only-output', 'is read-only. Make it writable.'];
    plan.write.push({ ...output, old: isOurs && !isPage && !hasDataMark(old) ? 'vouched' : 'other' });
  }

  for (const output of files) {
    if (isTimeToPause()) await pause(signal);
    const refusal = forbid(output.file) ?? (await consider(output));
    if (!refusal) continue;
    const message = `${labelOf(manifest.folder, output.file)} ${refusal[1]}`;
    plan.findings.push({
      severity: 'error',
      code: refusal[0],
      message,
      path: ['output'],
      subject: output.file,
    });
  }

  const needed = new Set(files.map(({ file }) => identity(file)));
  const isStale = (file: string) => !needed.has(identity(file)) && !forbid(file);
  return { ...plan, staleData: ownership.data.filter(isStale), stalePages: ownership.pages.filter(isStale) };
}
