/** Folder to atlas, beside the npm rivals. Flags: `--set NAME`, `--runs N`, `--limit SECONDS`. */
import { parseArgs } from 'node:util';
import { corpusPath } from '../support/corpus';
import { medianRun, PEER_NAMES, type Run } from './processes';
import { printTable } from './support';

const { values } = parseArgs({
  strict: false,
  options: {
    set: { type: 'string' },
    runs: { type: 'string', default: '3' },
    limit: { type: 'string', default: '20' },
  },
});

function bench(set: string): void {
  const packers = ['atlas-packer', ...PEER_NAMES];
  const runs = packers.map((packer) =>
    medianRun(packer, corpusPath('sprites', set), Number(values.runs), Number(values.limit)),
  );
  const [ours, ...peers] = runs;
  if (!ours) throw new Error(`Our own build of ${set} failed. Run "npm run build" first.`);
  printTable(
    set,
    ['Packer', 'Seconds', 'Peak MB', 'Sprites', 'Page Mpx', 'PNG KB'],
    runs.map((run, index) =>
      run
        ? [
            packers[index],
            run.seconds.toFixed(2),
            run.megabytes.toFixed(0),
            run.sprites,
            (run.pixels / 1e6).toFixed(2),
            (run.pngBytes / 1024).toFixed(0),
          ]
        : [packers[index], `failed, or over ${values.limit}`, '', '', '', ''],
    ),
  );
  const finished = peers.filter((run) => run !== undefined);
  const complete = finished.filter(({ sprites }) => sprites === ours.sprites);
  const ratio = (among: Run[], key: keyof Run) => ours[key] / Math.min(...among.map((run) => run[key]));
  console.log(
    `\n${(1 / ratio(finished, 'seconds')).toFixed(1)}× as fast as the fastest, ` +
      `${ratio(finished, 'megabytes').toFixed(2)}× the memory of the leanest, ` +
      `${ratio(complete, 'pngBytes').toFixed(2)}× the smallest complete PNG.`,
  );
}

for (const set of values.set ? [String(values.set)] : ['kenney-platformer', 'gophers', 'crawl-tiles'])
  bench(set);
