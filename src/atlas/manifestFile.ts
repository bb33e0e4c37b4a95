import { statSync } from 'node:fs';
import { LIMITS } from '../limits';
import { readManifest, type ManifestReading } from '../manifest/manifest';
import type { ManifestValues } from '../manifest/options';
import { decodeText } from '../manifest/text';
import { readStart } from './readStart';
import { explain } from './systemErrors';

/** Enough of the file to tell that it is past the limit, in any encoding. */
export function readManifestText(file: string): string {
  return decodeText(readStart(file, Math.min(statSync(file).size, 4 * LIMITS.manifestBytes)));
}

/** Never throws. */
export function readManifestFile(file: string, overrides?: ManifestValues): ManifestReading {
  try {
    return readManifest(file, readManifestText(file), overrides);
  } catch (error) {
    const reading = readManifest(file, '');
    const message = `Cannot read the manifest: ${explain(error)}`;
    return {
      ...reading,
      problems: reading.locate([{ severity: 'error', code: 'unreadable', message, path: [] }]),
    };
  }
}
