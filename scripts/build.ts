/** Bundles every entry point into `dist`, with the codecs and the manifest's schema. */
import { existsSync } from 'node:fs';
import { build, type BuildOptions } from 'esbuild';

const NODE_ENTRIES = {
  index: 'src/index.ts',
  cli: 'src/cli/main.ts',
  engine: 'src/engine/main.ts',
  worker: 'src/atlas/workers/worker.ts',
  extension: 'src/extension/extension.ts',
};

const shared: BuildOptions = { bundle: true, outdir: 'dist', logLevel: 'warning', target: 'es2022' };

async function main(): Promise<void> {
  await build({
    ...shared,
    entryPoints: Object.fromEntries(Object.entries(NODE_ENTRIES).filter(([, file]) => existsSync(file))),
    platform: 'node',
    mainFields: ['module', 'main'],
    external: ['vscode'],
  });
  if (existsSync('webview/main.tsx')) {
    await build({
      ...shared,
      entryPoints: { webview: 'webview/main.tsx' },
      minify: true,
      loader: { '.ttf': 'file' },
      assetNames: '[name]',
    });
  }
}

void main();
