/** Runs our command line and the rivals as whole, cold processes. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { PEERS } from './support';

export const PEER_NAMES = ['assetpack', 'spritesmith', 'free-tex-packer-core'];

export interface Run {
  seconds: number;
  megabytes: number;
  sprites: number;
  pixels: number;
  pngBytes: number;
}

function argumentsFor(packer: string, folder: string, out: string): string[] {
  if (packer !== 'atlas-packer') return [path.join(PEERS, 'pack.mjs'), packer, folder, out];
  return [
    'dist/cli.js',
    'pack',
    folder,
    '--output',
    path.join(out, 'atlas'),
    '--format',
    'json-hash',
    '--rotate',
  ];
}

/** Nothing where the packer fails or passes the time limit. */
export function runPacker(packer: string, folder: string, limitSeconds = 60): Run | undefined {
  const out = mkdtempSync(path.join(tmpdir(), 'atlas-bench-'));
  try {
    const args = ['--require', path.join(PEERS, 'peakMemory.cjs'), ...argumentsFor(packer, folder, out)];
    const start = performance.now();
    const { status, stderr } = spawnSync(process.execPath, args, {
      encoding: 'utf8',
      // Where a machine sets it, every Node process spends its first 50 ms on certificates.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
      timeout: limitSeconds * 1000,
      killSignal: 'SIGKILL',
      maxBuffer: 2 ** 28,
    });
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) return undefined;
    const total = (extension: string, measure: (content: Buffer) => number) =>
      readdirSync(out)
        .filter((name) => name.endsWith(extension))
        .reduce((sum, name) => sum + measure(readFileSync(path.join(out, name))), 0);
    return {
      seconds,
      megabytes:
        Math.max(...Array.from(stderr.matchAll(/^peak (\d+)$/gm), (match) => Number(match[1]))) / 1024,
      sprites: total('.json', (text) => Object.keys(JSON.parse(text.toString()).frames).length),
      pixels: total('.png', (png) => png.readUInt32BE(16) * png.readUInt32BE(20)),
      pngBytes: total('.png', (png) => png.length),
    };
  } finally {
    rmSync(out, { recursive: true });
  }
}

/** The run of median time. */
export function medianRun(
  packer: string,
  folder: string,
  runs: number,
  limitSeconds?: number,
): Run | undefined {
  const results: Run[] = [];
  while (results.length < runs) {
    const run = runPacker(packer, folder, limitSeconds);
    if (!run) return undefined;
    results.push(run);
  }
  return results.sort((a, b) => a.seconds - b.seconds)[runs >> 1];
}
