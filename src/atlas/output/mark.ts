/** The comment in a page image that makes it ours, names its manifest, and vouches for its data files. */
import { hash } from 'node:crypto';
import * as z from 'zod/mini';
import { MARK } from '../../formats/files';
import { attempt } from '../systemErrors';

const pageMark = z.object({
  /** Relative to the page's folder. */
  manifest: z.string(),
  atlas: z.string(),
  /** The name under which the page was written. A copy under another name is the user's. */
  page: z.string(),
  /** Changes whenever the pixels do, which spares decoding an old page to learn that. */
  content: z.string(),
  /** Entries of the page's folder whose files carry `MARK`; a folder ends in `/`. */
  data: z.array(z.string()),
  /** Files with no room for a mark, each with the digest of its text. */
  vouches: z.record(z.string(), z.string()),
});

export type PageMark = z.infer<typeof pageMark>;

export function formatPageMark(mark: PageMark): string {
  const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${MARK} ${JSON.stringify(mark)
    .normalize('NFC')
    .replace(/[^ -~]/g, escape)}`;
}

export function parsePageMark(comment: string | undefined): PageMark | undefined {
  if (!comment?.startsWith(MARK)) return undefined;
  return z.safeParse(
    pageMark,
    attempt((): unknown => JSON.parse(comment.slice(MARK.length))),
  ).data;
}

/** The same whatever line ends git gave the file. */
export function textDigest(content: Uint8Array): string {
  return hash('sha1', Buffer.from(content).toString('latin1').replaceAll('\r\n', '\n'), 'base64url');
}

const MARK_REACH = 4096;

export function hasDataMark(content: Buffer): boolean {
  return content.subarray(0, MARK_REACH).includes(MARK) || content.subarray(-MARK_REACH).includes(MARK);
}
