import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { listFiles, PackageManager } from '@vscode/vsce';
import { capabilities } from '../../package.json';
import { packagedVsix } from '../../scripts/vscode/server';

describe('the VSIX', () => {
  it('is under 5 MB, and holds the bundles, their licences and no source or native module', async () => {
    assert.ok(statSync(packagedVsix()).size < 5_000_000);
    const files = await listFiles({ packageManager: PackageManager.None });
    for (const needed of ['dist/engine.js', 'dist/worker.js', 'dist/THIRD-PARTY-LICENSES.txt', 'LICENSE']) {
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
