/** The library. Whatever is exported here is a promise to keep. */
import path from 'node:path';
import { build } from './atlas/build';
import { Caches } from './atlas/job';
import { readManifestFile } from './atlas/manifestFile';
import type { BuildReport, Progress } from './atlas/report';
import type { ManifestValues } from './manifest/options';

export { unpackAtlas, UnpackError, type UnpackOptions, type UnpackResult } from './atlas/unpack';
export type { AtlasSummary, BuildReport, Progress } from './atlas/report';
export type { ManifestValues } from './manifest/options';
export type { Problem } from './manifest/problem';
export { PackError, type PackErrorCode } from './packing/errors';
export { createPacker, type OnlineOptions, type OnlinePacker, type OnlinePlacement } from './packing/online';
export { packRects } from './packing/packRects';
export { traceRects, type TraceStep } from './packing/trace';
export type { Bin, FreeRegion, PackOptions, Placement, Rect } from './packing/types';
export type { BinChoice, Effort, Heuristic, Sort, Variant } from './packing/variants';

export interface BuildOptions {
  /** Replace the manifest's values for this build. Paths stay relative to the manifest. */
  overrides?: ManifestValues;
  /** Write nothing, and report each stale file as an error. */
  check?: boolean;
  /** Ignore the kept layout. */
  repack?: boolean;
  /** Replace files at the output that lack our mark. Sources and manifests are still refused. */
  force?: boolean;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Builds a manifest's atlas. Problems in the input are in the report; it rejects only when aborted. */
export function buildAtlas(manifestPath: string, options: BuildOptions = {}): Promise<BuildReport> {
  const { overrides, check, repack, force, signal, onProgress } = options;
  const file = path.resolve(manifestPath);
  const request = { check, repack, replace: force || undefined };
  return build(file, readManifestFile(file, overrides), request, {
    caches: new Caches(),
    signal,
    onProgress,
  });
}
