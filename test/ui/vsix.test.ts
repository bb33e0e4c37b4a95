import assert from 'node:assert/strict';
import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { capabilities, name, publisher, version } from '../../package.json';
import { packagedVsix } from '../../scripts/vscode/server';
import { session } from './window';

describe('the VSIX', () => {
  it('is under 5 MB, and holds the bundles, their licences and no source or native module', () => {
    assert.ok(statSync(packagedVsix()).size < 5_000_000);
    const installed = path.join(session.scratch, 'server/extensions', `${publisher}.${name}-${version}`);
    const files = readdirSync(installed, { recursive: true, encoding: 'utf8' }).map((file) =>
      file.replaceAll(path.sep, '/'),
    );
    for (const needed of [
      'dist/engine.js',
      'dist/worker.js',
      'dist/THIRD-PARTY-LICENSES.txt',
      'LICENSE.txt',
    ]) {
      assert.ok(files.includes(needed), needed);
    }
    assert.deepEqual(
      files.filter((file) => /\.(tsx?|map|node)$|^(test|node_modules|\.cache)\//.test(file)),
      [],
    );
  });

  it('declares virtual workspaces unsupported', () => {
    assert.equal(capabilities.virtualWorkspaces.supported, false);
  });
});
