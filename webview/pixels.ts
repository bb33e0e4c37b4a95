/** The sprites' pixels, kept by key, so that a new layout costs no transfer and a changed sprite only its own. */
import type { PixelSheet } from '../src/engine/messages';
import type { Box } from '../src/packing/types';
import { request } from './host';
import type { IndexedCatalog } from './scene';
import { state, update } from './store';

export interface Pixels extends Box {
  sheet: ImageBitmap;
}

const byKey = new Map<string, Pixels>();
const sheets = new Set<ImageBitmap>();

export function pixelsOf(key: string): Pixels | undefined {
  return byKey.get(key);
}

async function addSheet({ png, images }: PixelSheet): Promise<void> {
  const blob = new Blob([png as Uint8Array<ArrayBuffer>], { type: 'image/png' });
  const sheet = await createImageBitmap(blob, { colorSpaceConversion: 'none' });
  sheets.add(sheet);
  for (const { key, ...box } of images) byKey.set(key, { ...box, sheet });
  update({ pixelsVersion: state.pixelsVersion + 1 });
}

function keepOnly(keys: Set<string>): void {
  const used = new Set<ImageBitmap>();
  for (const [key, { sheet }] of byKey) {
    if (keys.has(key)) used.add(sheet);
    else byKey.delete(key);
  }
  for (const sheet of sheets) {
    if (used.has(sheet)) continue;
    sheets.delete(sheet);
    sheet.close();
  }
}

/** Fetches what the catalog needs and drops what it does not. False where the engine no longer has it. */
export async function loadPixels(catalog: IndexedCatalog, signal: AbortSignal): Promise<boolean> {
  const keys = new Set(catalog.images.map(({ key }) => key));
  keepOnly(keys);
  const missing = [...keys].filter((key) => !byKey.has(key));
  if (missing.length === 0) return true;
  const input = { catalogKey: catalog.key, keys: missing.length < keys.size ? missing : undefined };
  const decoding: Promise<void>[] = [];
  const result = await request('pixels', input, signal, ({ sheet }) => decoding.push(addSheet(sheet)));
  await Promise.allSettled(decoding);
  return result?.found ?? false;
}
