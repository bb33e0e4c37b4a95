/** Reads every source's header, so that all that is wrong, and all that is too much, is known before decoding. */
import { statSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { LIMITS } from '../../limits';
import type { Manifest } from '../../manifest/manifest';
import type { Finding } from '../../manifest/problem';
import { isTimeToPause, pause, type Job } from '../job';
import { isOutputName } from '../output/location';
import { attempt } from '../systemErrors';
import { aboutFile, type SourceFile } from './find';
import { faultOf, inspectFile, type Fault, type FileFacts } from './inspect';

export interface SurveyedFile {
  source: SourceFile;
  /** Absent where the file cannot be used; the findings say why. */
  facts?: FileFacts;
  /** A small file that was just read, held so that it is read only once. */
  content?: Buffer;
}

const HELD_FILE_BYTES = 32 * 2 ** 10;
const HELD_BYTES = 64 * 2 ** 20;
/** A faulty file that was written this recently may still be being written. */
const QUIET_MILLISECONDS = 1000;
const RETRY = { times: 30, milliseconds: 150 };

export function mayBeHalfWritten(file: string, { code }: Fault): boolean {
  if (!['empty-image', 'cut-off-image', 'damaged-image', 'unknown-image', 'unreadable'].includes(code))
    return false;
  const written = attempt(() => statSync(file).mtimeMs);
  return written !== undefined && Math.abs(Date.now() - written) < QUIET_MILLISECONDS;
}

/** Runs `load` again for as long as it met a file that a paint program may still be writing. */
export async function untilWritten<T extends { unsettled: boolean }>(
  load: () => Promise<T>,
  signal?: AbortSignal,
) {
  for (let retries = 0; ; retries++) {
    const result = await load();
    if (!result.unsettled || retries === RETRY.times) return result;
    await setTimeout(RETRY.milliseconds, undefined, { signal });
  }
}

/** Skin editors save `button.png` beside `button.9.png`: the same picture, without its guides. */
function isPlainCopy(plain: SurveyedFile, patch: SurveyedFile | undefined): boolean {
  if (!patch?.source.ninePatch || !plain.facts || !patch.facts) return false;
  if (patch.source.file !== plain.source.file.replace(/\.png$/i, '.9$&')) return false;
  return plain.facts.width + 2 === patch.facts.width && plain.facts.height + 2 === patch.facts.height;
}

function dropPlainCopies(files: SurveyedFile[], findings: Finding[]): SurveyedFile[] {
  const copies = new Set(
    files.filter((file, at) => isPlainCopy(file, files[at - 1]) || isPlainCopy(file, files[at + 1])),
  );
  if (copies.size === 0) return files;
  const labels = Array.from(copies, ({ source }) => source.label).join(', ');
  const message = `A plain image is left out where a nine-patch beside it has its name and size. Rename it to pack both: ${labels}.`;
  findings.push({ severity: 'note', code: 'plain-copy', message, path: ['sources'] });
  return files.filter((file) => !copies.has(file));
}

function nameClashes(manifest: Manifest, files: SourceFile[]): Finding[] {
  return files.flatMap((source, index) => {
    const previous = files[index - 1] as SourceFile | undefined;
    if (previous?.name !== source.name) return [];
    const extensionsDiffer = path.extname(previous.file) !== path.extname(source.file);
    const message = `and ${previous.label} would both be the sprite ${JSON.stringify(source.name)}. Rename one${extensionsDiffer ? ', or set "keepExtensions"' : ''}.`;
    const changes = [{ path: ['keepExtensions'], value: true }];
    const remedy = extensionsDiffer ? { title: 'Keep extensions in names', changes } : undefined;
    return [{ ...aboutFile(manifest, source, { code: 'name-clash', message }), remedy }];
  });
}

function pixelLimit({ settings }: Manifest, files: SurveyedFile[]): Finding | undefined {
  const copies = Math.max(
    1,
    settings.scales.reduce((sum, scale) => sum + scale * scale, 0),
  );
  const total = files.reduce((sum, { facts }) => sum + (facts ? facts.width * facts.height : 0), 0) * copies;
  if (total <= LIMITS.pixels) return undefined;
  const millions = (pixels: number) => `${Math.round(pixels / 1e6)} million`;
  const message = `The sprites come to ${millions(total)} pixels over all scales, past the limit of ${millions(LIMITS.pixels)}. Split the atlas.`;
  return { severity: 'error', code: 'pixel-limit', message, path: ['sources'] };
}

/** The sprites among `found`, faulty ones included. With `overLimit`, none may be decoded. */
export async function surveyFiles(manifest: Manifest, found: SourceFile[], { caches, signal }: Job) {
  const files: SurveyedFile[] = [];
  const findings: Finding[] = [];
  let unsettled = false;
  let held = 0;
  for (const source of found) {
    if (isTimeToPause()) await pause(signal);
    try {
      const { facts, content } = inspectFile(source.file, caches.files);
      if (!facts.isPage) {
        const holds = content && content.length <= HELD_FILE_BYTES && (held += content.length) <= HELD_BYTES;
        files.push({ source, facts, content: holds ? content : undefined });
      } else if (!isOutputName(manifest, source.file)) {
        const message = 'is a page of another atlas, so it is not packed.';
        findings.push(aboutFile(manifest, source, { severity: 'note', code: 'atlas-page', message }));
      }
    } catch (error) {
      const fault = faultOf(error);
      unsettled ||= mayBeHalfWritten(source.file, fault);
      findings.push(aboutFile(manifest, source, fault));
      files.push({ source });
    }
  }
  const sprites = dropPlainCopies(files, findings);
  const overLimit = pixelLimit(manifest, sprites);
  return {
    files: sprites,
    findings: findings.concat(
      nameClashes(
        manifest,
        sprites.map(({ source }) => source),
      ),
      overLimit ?? [],
    ),
    unsettled,
    overLimit,
  };
}
