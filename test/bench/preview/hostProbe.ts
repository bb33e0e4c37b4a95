import { readFileSync } from 'node:fs';
import path from 'node:path';
import { write } from '../../support/project';

/** Runs in the extension host, as an extension of its own, and notes each time that the host's timer is late. */
const PROBE = `exports.activate = () => {
  const { appendFileSync } = require('node:fs');
  let last = performance.now();
  setInterval(() => {
    const now = performance.now();
    if (now - last > 10) appendFileSync(__dirname + '/stalls.txt', Date.now() + ' ' + (now - last - 2) + '\\n');
    last = now;
  }, 2);
};`;

export class HostProbe {
  constructor(readonly folder: string) {
    const manifest = { name: 'probe', publisher: 'bench', version: '1.0.0', main: 'probe.js' };
    const needs = { engines: { vscode: '^1.100.0' }, activationEvents: ['*'] };
    write(path.join(folder, 'package.json'), JSON.stringify({ ...manifest, ...needs }));
    write(path.join(folder, 'probe.js'), PROBE);
    write(path.join(folder, 'stalls.txt'), '');
  }

  /** The longest stall since a time, in milliseconds, whatever caused it. Those under 8 ms are not noted. */
  longestSince(time: number): number {
    const stalls = readFileSync(path.join(this.folder, 'stalls.txt'), 'utf8').split('\n');
    const rows = stalls.map((line) => line.split(' ').map(Number));
    return Math.max(8, ...rows.filter(([at, length]) => at - length >= time).map(([, length]) => length));
  }
}
