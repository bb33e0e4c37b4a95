import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pattern } from '../support/images';
import { Sandbox } from '../support/sandbox';

const root = path.join(__dirname, '../..');
const USE = `
const { bins } = packRects([{ width: 3, height: 2 }], { shrink: true, heuristic: 'maxrects-bssf' });
buildAtlas('sprites.atlas.json').then((report) => console.log([bins[0].width * bins[0].height, report.atlases[0].sprites].join(' ')));`;

describe('the npm package, installed from its tarball', () => {
  const project = new Sandbox({ 'package.json': '{"private":true}', 'sprites/a.png': pattern(4, 4) }, null);
  const run = (command, ...args) =>
    execFileSync(command, args, {
      cwd: project.root,
      encoding: 'utf8',
      shell: process.platform === 'win32' && command !== process.execPath,
    });

  before(() => {
    const tarball = run('npm', 'pack', root, '--ignore-scripts', '--silent').trim().split('\n').at(-1);
    run('npm', 'install', `./${tarball}`, '--prefer-offline', '--no-audit', '--silent');
    project.write({ 'sprites/b.jpg': readFileSync(path.join(root, 'test/fixtures/images/grey.jpg')) });
    run('npx', 'atlas-packer', 'init', 'sprites');
  });

  it('packs a folder from the command line', () => {
    assert.match(run('npx', 'atlas-packer', 'pack', 'sprites'), /2 sprites on 1 page/);
  });

  it('imports, with types, from ESM and CommonJS', () => {
    const typed = `import { buildAtlas, packRects } from 'atlas-packer';${USE}
// @ts-expect-error: no such heuristic
export const wrong = () => packRects([], { heuristic: 'tetris' });
// @ts-expect-error: no such format
export const worse = () => buildAtlas('x', { overrides: { format: 'tetris' } });`;
    project.write({ 'use.mts': typed, 'use.cts': typed });
    run(
      process.execPath,
      require.resolve('typescript/bin/tsc'),
      '--strict',
      '--module',
      'node16',
      'use.mts',
      'use.cts',
    );
    assert.deepEqual(
      ['use.mjs', 'use.cjs'].map((file) => run(process.execPath, file).trim()),
      ['6 2', '6 2'],
    );
  });
});
