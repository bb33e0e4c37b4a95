import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { LIMITS } from '../manifest/limits';
import { readManifest, type ManifestReading } from '../manifest/manifest';
import type { ManifestValues } from '../manifest/options';
import { decodeText } from '../manifest/text';
import { explain } from './systemErrors';

/** At most `length` bytes from the start of a file. */
export function readStart(file: string, length: number): Buffer {
  const handle = openSync(file, 'r');
  try {
    const bytes = Buffer.alloc(Math.min(length, fstatSync(handle).size));
    return bytes.subarray(0, readSync(handle, bytes));
  } finally {
    closeSync(handle);
  }
}

/** Enough of the file to tell that it is past the limit, in any encoding. */
export function readManifestText(file: string): string {
  return decodeText(readStart(file, 4 * LIMITS.manifestBytes));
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
