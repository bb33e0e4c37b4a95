import path from 'node:path';

/** A path within the public test data, which `ATLAS_CORPUS` names. */
export function corpusPath(...segments: string[]): string {
  const corpus = process.env.ATLAS_CORPUS;
  if (!corpus) throw new Error('Set ATLAS_CORPUS to the folder of public test data; see docs/benchmarks.md.');
  return path.resolve(corpus, ...segments);
}
