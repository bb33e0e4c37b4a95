/** What can be known of a source file without decoding it. */
import { hash } from 'node:crypto';
import { statSync } from 'node:fs';
import { readComment } from '../../image/containers';
import { ImageError, isOutOfMemory } from '../../image/errors';
import { readHeader } from '../../image/header';
import { LIMITS } from '../../limits';
import type { Lru } from '../lru';
import { readStart } from '../readStart';
import { parsePageMark } from '../output/mark';
import { explain } from '../systemErrors';

export interface FileFacts {
  /** Size, times and inode when it was read; empty where those cannot vouch for the content. */
  stamp: string;
  digest: string;
  width: number;
  height: number;
  /** It carries our mark: a page of this atlas or of another. */
  isPage: boolean;
}

/** `message` follows the file's name. */
export interface Fault {
  code: string;
  message: string;
}

/** The coarsest common clock (FAT). A file read this soon after a write may change again with the same times. */
const TIME_GRAIN_MILLISECONDS = 2000;

export const digestOf = (content: Uint8Array) => hash('sha1', content, 'base64url');

export function faultOf(error: unknown): Fault {
  if (error instanceof ImageError) return { code: error.code, message: error.message };
  if (isOutOfMemory(error)) {
    return { code: 'out-of-memory', message: 'does not fit in memory. Make it smaller, or split the atlas.' };
  }
  return { code: 'unreadable', message: `cannot be read: ${explain(error)}` };
}

/** Throws what `faultOf` explains. `content` is given where the file had to be read. */
export function inspectFile(file: string, known: Lru<FileFacts>): { facts: FileFacts; content?: Buffer } {
  const stats = statSync(file);
  const stamp = `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}`;
  const cached = known.get(file);
  if (cached?.stamp === stamp) return { facts: cached };

  // Reading a pipe or a device would never end.
  if (!stats.isFile())
    throw new ImageError('unknown-image', 'is not an ordinary file. Remove it from the sources.');
  if (stats.size > LIMITS.imageBytes) {
    throw new ImageError(
      'image-limit',
      `is past the limit of ${LIMITS.imageBytes / 2 ** 20} MB a file. Make it smaller.`,
    );
  }
  const isSettled = Math.abs(Date.now() - stats.ctimeMs) > TIME_GRAIN_MILLISECONDS;
  const content = readStart(file, stats.size);
  const isPage = parsePageMark(readComment(content)) !== undefined;
  const { width, height } = isPage ? { width: 0, height: 0 } : readHeader(content);
  const facts = {
    stamp: isSettled ? stamp : '',
    digest: digestOf(content),
    width,
    height,
    isPage,
  };
  known.set(file, facts);
  return { facts, content };
}
