/** Writes `dist`: a bundle for each entry point, the codecs, the manifest's schema and the licences. */
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { build, type BuildOptions } from 'esbuild';
import { WASM_FILES } from '../src/image/codecs';
import { manifestJsonSchema } from '../src/manifest/jsonSchema';
import { thirdPartyLicences } from './licences';

const NODE_ENTRIES = {
  index: 'src/index.ts',
  cli: 'src/cli/main.ts',
  engine: 'src/engine/main.ts',
  worker: 'src/atlas/workers/worker.ts',
  extension: 'src/extension/extension.ts',
};

const shared = {
  bundle: true,
  outdir: 'dist',
  logLevel: 'warning',
  target: 'es2022',
  metafile: true,
} satisfies BuildOptions;

async function main(): Promise<void> {
  mkdirSync('dist', { recursive: true });
  const bundles = await Promise.all([
    build({
      ...shared,
      entryPoints: Object.fromEntries(Object.entries(NODE_ENTRIES).filter(([, file]) => existsSync(file))),
      platform: 'node',
      mainFields: ['module', 'main'],
      external: ['vscode'],
      // The codecs use it only to find their WebAssembly, which we hand them.
      define: { 'import.meta.url': '"file:///"' },
      logOverride: { 'assign-to-define': 'silent' },
    }),
    build({
      ...shared,
      entryPoints: existsSync('webview/main.tsx') ? { webview: 'webview/main.tsx' } : {},
      minify: true,
      loader: { '.ttf': 'file' },
      assetNames: '[name]',
    }),
  ]);
  for (const [name, source] of Object.entries(WASM_FILES))
    copyFileSync(`node_modules/${source}`, `dist/${name}`);
  writeFileSync('dist/manifest.schema.json', JSON.stringify(manifestJsonSchema()));
  const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}));
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', thirdPartyLicences(inputs));
}

void main();
