/** Opens VS Code with the extension, on a copy of the sample project. `--copy-only` just makes the copy. */
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import path from 'node:path';
import { packagedVsix, startServer } from './vscode/server';

const sample = path.resolve('.cache/sample');

/** False where there is no desktop VS Code, or no display for it. */
function openDesktop(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return false;
  // On Windows `code` is a batch file, which needs a shell.
  const shell = process.platform === 'win32';
  const args = ['--new-window', `--extensionDevelopmentPath=${process.cwd()}`, sample];
  return spawnSync('code', shell ? args.map((arg) => `"${arg}"`) : args, { shell }).status === 0;
}

async function main(): Promise<void> {
  // What was changed in an earlier run is kept.
  cpSync('media/sample', sample, { recursive: true, force: false });
  if (process.argv.includes('--copy-only') || openDesktop()) return;

  const server = await startServer({ home: path.resolve('.cache/start'), vsix: packagedVsix(), token: true });
  console.log(`\nVS Code is running at ${server.address(sample).href}`);
  console.log(
    'Right-click the "sprites" folder there and choose "Pack into atlas". Ctrl+C stops the server.',
  );
}

void main();
