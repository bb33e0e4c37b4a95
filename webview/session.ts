/** Turns the host's messages into the page's state. */
import type { Catalog, LayoutView } from '../src/engine/messages';
import type { PanelMessage, PreviewStatus } from '../src/extension/preview/protocol';
import { receiveReply, request, send } from './host';
import { loadPixels } from './pixels';
import { createScene, indexCatalog, type IndexedCatalog } from './scene';
import { state, update } from './store';

let newest: LayoutView | undefined;
let lastFinished: LayoutView | undefined;
let loading:
  { key: string; abort: AbortController; catalog: Promise<IndexedCatalog | undefined> } | undefined;
let retriedKey: string | undefined;

/** The engine has restarted or dropped the catalog. Packing again brings it back; once is enough to try. */
function recover(key: string): void {
  loading = undefined;
  if (retriedKey !== key) send({ type: 'retry' });
  retriedKey = key;
}

async function fetchCatalog(key: string, signal: AbortSignal): Promise<IndexedCatalog | undefined> {
  const gzip = (await request('catalog', { catalogKey: key }, signal))?.gzip;
  if (!gzip) return undefined;
  const json = new Blob([gzip as Uint8Array<ArrayBuffer>])
    .stream()
    .pipeThrough(new DecompressionStream('gzip'));
  return indexCatalog(key, (await new Response(json).json()) as Catalog);
}

async function loadCatalog(key: string, signal: AbortSignal): Promise<IndexedCatalog | undefined> {
  const catalog = await fetchCatalog(key, signal);
  if (signal.aborted) return undefined;
  if (!catalog) return void recover(key);
  update({ pixelsAreLate: true });
  void loadPixels(catalog, signal).then((found) => {
    if (signal.aborted) return;
    update({ pixelsAreLate: false });
    if (found) retriedKey = undefined;
    else recover(key);
  });
  return catalog;
}

async function showLayout(layout: LayoutView): Promise<void> {
  newest = layout;
  const key = layout.catalogKey;
  if (loading?.key !== key) {
    loading?.abort.abort();
    update({ pixelsAreLate: false });
    const abort = new AbortController();
    loading = { key, abort, catalog: loadCatalog(key, abort.signal) };
  }
  const before = lastFinished?.layoutKey === layout.layoutKey ? state.before : lastFinished?.summary;
  update({ sceneIsLate: true });
  const catalog = await loading.catalog;
  if (newest !== layout) return;
  update({ sceneIsLate: false, ...(catalog && { scene: createScene(layout, catalog), before }) });
}

let trying: AbortController | undefined;

export function endTrial(): void {
  trying?.abort();
  if (state.trial) update({ trial: undefined });
}

/** Shows a layout that is not the manifest's. It has the same pixels, but may share duplicates differently. */
export async function showTrial(layout: LayoutView, label: string): Promise<void> {
  if (state.trial?.scene.layout === layout) return;
  trying?.abort();
  const { signal } = (trying = new AbortController());
  const atHand = [state.scene, state.trial?.scene].find((scene) => scene?.catalog.key === layout.catalogKey);
  const catalog = atHand?.catalog ?? (await fetchCatalog(layout.catalogKey, signal));
  if (!signal.aborted) update({ trial: catalog && { scene: createScene(layout, catalog), label } });
}

function showStatus(status: PreviewStatus, layout: LayoutView | undefined): void {
  if (layout) void showLayout(layout);
  if (status.packing === 'done' && status.layoutIsCurrent) lastFinished = newest;
  // A text too broken to read leaves the controls as they were.
  const values = status.editable ? status.values : (state.status?.values ?? {});
  update({
    status: { ...status, values },
    pendingEdits: state.pendingEdits.filter(({ id }) => id > status.lastEdit),
  });
}

export function connect(): void {
  window.addEventListener('message', ({ data }: MessageEvent<PanelMessage>) => {
    if (data.type === 'options') update({ options: data.options });
    else if (data.type === 'status') showStatus(data.status, data.layout);
    else if (data.type === 'reply') receiveReply(data.reply);
  });
  send({ type: 'ready' });
}
