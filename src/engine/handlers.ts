/** What the engine does for each request. */
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { build } from '../atlas/build';
import { compareVariants } from '../atlas/compare';
import { describeAtlas } from '../atlas/describe';
import { draftManifest, findManifest, writeDraft } from '../atlas/init';
import { Caches, pause, type Job } from '../atlas/job';
import { mainScale, type PackedScale } from '../atlas/layOut';
import { readManifestFile } from '../atlas/manifestFile';
import { outputOf } from '../atlas/output/location';
import { packAtlas } from '../atlas/pack';
import type { Progress } from '../atlas/report';
import { findSources, type Watched } from '../atlas/sources/find';
import { unpackAtlas } from '../atlas/unpack';
import { watchedPaths } from '../atlas/watched';
import { readManifest, type ManifestReading } from '../manifest/manifest';
import type { ManifestState, RequestKind, Requests } from './messages';
import { pixelSheets } from './pixelSheets';
import { throttle } from './throttle';
import { Views } from './views';

interface Channel<K extends RequestKind> {
  signal: AbortSignal;
  update: (update: Requests[K]['update']) => void;
}

type Handlers = {
  [K in RequestKind]: (
    input: Requests[K]['input'],
    channel: Channel<K>,
  ) => Requests[K]['result'] | Promise<Requests[K]['result']>;
};

const UPDATE_MILLISECONDS = 100;

function stateOf({ manifest, locked }: ManifestReading, sources: Watched[] = []): ManifestState {
  if (!manifest) return { locked, watched: [] };
  return {
    settings: manifest.settings,
    locked,
    watched: watchedPaths(manifest, sources),
    output: outputOf(manifest).base,
  };
}

function progressJob(
  caches: Caches,
  signal: AbortSignal,
  update: (update: { progress: Progress }) => void,
): Job {
  let last = performance.now();
  const onProgress = (progress: Progress) => {
    if (performance.now() - last < UPDATE_MILLISECONDS) return;
    last = performance.now();
    update({ progress });
  };
  return { caches, signal, onProgress };
}

export function createHandlers(): Handlers {
  const caches = new Caches();
  const views = new Views();

  return {
    async inspect({ manifestPath, text }, { signal }) {
      const reading = readManifest(manifestPath, text);
      const found = reading.manifest && (await findSources(reading.manifest, signal));
      return {
        foreign: reading.foreign,
        state: stateOf(reading, found?.watched),
        problems: reading.problems,
      };
    },

    async preview({ manifestPath, text }, { signal, update }) {
      const reading = readManifest(manifestPath, text);
      const { manifest, foreign } = reading;
      if (!manifest) return { foreign, state: stateOf(reading), problems: reading.problems };

      let watched: Watched[] = [];
      const showLayout = throttle(
        (packed: PackedScale) => update({ layout: views.of(packed) }),
        UPDATE_MILLISECONDS,
      );
      const onSources = (found: Watched[]) => update({ state: stateOf(reading, (watched = found)) });
      const job = { ...progressJob(caches, signal, update), onSources };
      const { scales, findings } = await packAtlas(manifest, job, { onLayout: showLayout.call }).finally(
        showLayout.stop,
      );

      const shown = scales.find(({ scale }) => scale === mainScale(manifest));
      const layout = shown && views.of(shown);
      // The picture need not wait for the formats' checks.
      if (layout) update({ layout });
      await pause(signal);
      const formatFindings = shown ? describeAtlas(manifest, scales).findings : [];
      const problems = reading.problems.concat(reading.locate(findings.concat(formatFindings)));
      return { foreign, state: stateOf(reading, watched), problems, layout };
    },

    build: ({ manifestPath, ...request }, { signal, update }) =>
      caches.inTurn(`build ${manifestPath}`, () =>
        build(manifestPath, readManifestFile(manifestPath), request, progressJob(caches, signal, update)),
      ),

    async compare({ manifestPath, text }, { signal, update }) {
      const { manifest } = readManifest(manifestPath, text);
      if (!manifest) return {};
      const { lowerBound } = await compareVariants(
        manifest,
        { caches, signal },
        ({ variant, packed, milliseconds }, total) => {
          if (variant)
            update({ row: { variant, milliseconds, layout: views.of(packed, 'compared') }, total });
        },
      );
      return { lowerBound };
    },

    async catalog({ catalogKey }) {
      const json = views.catalog(catalogKey)?.json;
      return { gzip: json && new Uint8Array(await promisify(gzip)(json, { level: 1 })) };
    },

    async pixels({ catalogKey, keys }, { signal, update }) {
      const cutouts = views.catalog(catalogKey)?.cutouts;
      if (!cutouts) return { found: false };
      const wanted = [...new Set(keys ?? cutouts.keys())].flatMap((key) => cutouts.get(key) ?? []);
      for await (const sheet of pixelSheets(wanted, signal)) update({ sheet });
      return { found: true };
    },

    replay: ({ layoutKey, page, step }) => ({ regions: views.freeSpace(layoutKey, page, step) }),

    async init({ folder, inside }) {
      const existing = findManifest(folder);
      if (existing) return { manifestPath: existing, created: false };
      const draft = await draftManifest(folder, {}, inside);
      writeDraft(draft);
      return { manifestPath: draft.file, created: true };
    },

    unpack: ({ atlasPath, folder }) => unpackAtlas(atlasPath, { folder }),

    forget({ manifestPath }) {
      views.forget(manifestPath);
      return {};
    },
  };
}
