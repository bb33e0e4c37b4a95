/** Draws and encodes the pages, and gathers every file of the atlas. */
import { hash } from 'node:crypto';
import path from 'node:path';
import { composePage, type Stamp } from '../image/compose';
import { encodePage, type Encoding } from '../image/encode';
import type { Manifest } from '../manifest/manifest';
import { relativePath } from '../manifest/paths';
import type { Finding } from '../manifest/problem';
import type { Bin } from '../packing/types';
import type { Described } from './describe';
import type { Job } from './job';
import { KEPT_LAYOUT_SUFFIX } from './keptLayout';
import type { PackedScale } from './layOut';
import { outputOf } from './output/location';
import { formatPageMark, hasDataMark, textDigest, type PageMark } from './output/mark';
import type { OutputFile } from './output/plan';
import { faultOf } from './sources/inspect';

function stampsOf({ manifest, frames }: PackedScale, bin: Bin): (Stamp & { key: string })[] {
  const { alpha, padding } = manifest.settings;
  // Filtering at a frame's edge samples the padding, so bled colour has to reach there too.
  const halo = alpha === 'bleed' ? padding >> 1 : 0;
  return bin.placements.map(({ index, x, y, rotated }) => {
    const { cutout, rect } = frames[index];
    return {
      pixels: cutout.pixels,
      key: cutout.key,
      x,
      y,
      turn: rotated ? manifest.rotation : undefined,
      extrude: rect.extrude,
      halo,
    };
  });
}

/** A digest of all that decides a page's pixels, whatever the order of placing. */
function contentDigest(
  stamps: (Stamp & { key: string })[],
  { width, height }: Bin,
  encoding: Encoding,
): string {
  const parts = stamps
    .map(({ key, x, y, turn, extrude, halo }) => [key, x, y, turn, extrude, halo].join())
    .sort();
  return hash('sha1', JSON.stringify([width, height, encoding, parts]), 'base64url').slice(0, 12);
}

const stemOf = (image: string) => image.slice(0, image.lastIndexOf('.') + 1);

/** What each page lists: the data files and folders with its stem, and on the first page the rest. */
function ledgers(images: string[], data: { path: string; bytes: Buffer }[], keptLayout: string) {
  const result = images.map((): Pick<PageMark, 'data' | 'vouches'> => ({ data: [], vouches: {} }));
  const stems = images.map(stemOf);
  // The kept layout is the user's record, and stays when `keepLayout` is turned off.
  const listed = new Set([keptLayout]);
  for (const { path: relative, bytes } of data) {
    const entry = relative.replace(/\/.*/s, '/');
    if (listed.size === listed.add(entry).size) continue;
    const ledger = result[stems.findIndex((stem) => entry.startsWith(stem))] ?? result[0];
    if (hasDataMark(bytes)) ledger.data.push(entry);
    else ledger.vouches[entry] = textDigest(bytes);
  }
  return result;
}

export async function renderAtlas(
  manifest: Manifest,
  scales: readonly PackedScale[],
  described: Described,
  job: Job,
) {
  const { image, quality, background, alpha } = manifest.settings;
  const encoding = { image, quality, background, premultiplied: alpha === 'premultiply' };
  const output = outputOf(manifest);
  const pages = scales.flatMap((packed, index) =>
    packed.layout.bins.map((bin, page) => ({ packed, bin, name: described.sheets[index].pages[page].image })),
  );
  const data = described.data.map((file) => ({ path: file.path, bytes: Buffer.from(file.text) }));
  const lists = ledgers(
    pages.map(({ name }) => name),
    data,
    output.name + KEPT_LAYOUT_SUFFIX,
  );
  const files: OutputFile[] = [];
  const findings: Finding[] = [];

  for (const [index, { packed, bin, name }] of pages.entries()) {
    job.onProgress?.({ stage: 'write', fraction: index / pages.length });
    const stamps = stampsOf(packed, bin);
    const mark = formatPageMark({
      manifest: relativePath(output.folder, manifest.file),
      atlas: output.name,
      page: name,
      content: contentDigest(stamps, bin, encoding),
      ...lists[index],
    });
    const file = path.join(output.folder, name);
    try {
      const { bytes, reduced } = await encodePage(
        composePage(bin.width, bin.height, stamps),
        encoding,
        mark,
        job.signal,
      );
      files.push({ file, bytes, isPage: true });
      if (!reduced) continue;
      const message = `${name} has more than 256 colours, so "png8" changes some. Use "png" for exact pixels.`;
      findings.push({ severity: 'note', code: 'reduced-colours', message, path: ['image'] });
    } catch (error) {
      job.signal?.throwIfAborted();
      const { code, message } = faultOf(error);
      findings.push({
        severity: 'error',
        code,
        message: `${name} ${message}`,
        path: ['image'],
        subject: file,
      });
    }
  }
  for (const { path: relative, bytes } of data) {
    files.push({ file: path.join(output.folder, relative), bytes, isPage: false });
  }
  return { files, findings };
}
