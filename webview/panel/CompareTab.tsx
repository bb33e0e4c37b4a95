import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { ComparisonRow, Requests } from '../../src/engine/messages';
import { Icon, IconButton } from '../controls/buttons';
import { VirtualList } from '../controls/VirtualList';
import { request } from '../host';
import type { Scene } from '../scene';
import { endTrial, showTrial } from '../session';
import { changesOf, setOptions, useOptionText } from '../settings';
import { useStore, type State } from '../store';
import { variantLabel } from '../variantNames';
import { bytes, count, percent, size } from '../wording';

const ALL_AUTO = { heuristic: 'auto', sort: 'auto', binChoice: 'auto' };
/** Rows are shown in batches, so that the list does not jump with each one. */
const BATCH_MS = 120;

type Order = (a: ComparisonRow, b: ComparisonRow) => number;
const byPages: Order = (a, b) => a.layout.pages.length - b.layout.pages.length;
const byFill: Order = (a, b) => b.layout.summary.fill - a.layout.summary.fill;

/** Each order puts the best first. */
const COLUMNS = {
  Variant: (a, b) => variantLabel(a.variant).localeCompare(variantLabel(b.variant), 'en'),
  Pages: (a, b) => byPages(a, b) || byFill(a, b),
  Fill: (a, b) => byFill(a, b) || byPages(a, b),
  Time: (a, b) => a.milliseconds - b.milliseconds,
} satisfies Record<string, Order>;
type Column = keyof typeof COLUMNS;

interface Race {
  rows: ComparisonRow[];
  total: number;
  phase: 'running' | 'done' | 'stopped';
  lowerBound?: Requests['compare']['result']['lowerBound'];
}
const STARTING: Race = { rows: [], total: 0, phase: 'running' };

/** All that the outcome depends on. Choosing a row changes none of it, so the race is not run again. */
function raceKey({ scene, status }: State): string | undefined {
  if (!status?.layoutIsCurrent) return undefined;
  return JSON.stringify([scene?.catalog.key, { ...status.values, ...ALL_AUTO, effort: undefined }]);
}

function useRace() {
  const key = useStore(raceKey);
  const [race, setRace] = useState(STARTING);
  const [attempt, setAttempt] = useState(0);
  const running = useRef<AbortController>(undefined);

  useEffect(() => {
    setRace(key ? STARTING : { ...STARTING, phase: 'stopped' });
    if (!key) return;
    const abort = (running.current = new AbortController());
    const live: Race = { ...STARTING, rows: [] };
    const show = () => running.current === abort && setRace({ ...live, rows: [...live.rows] });
    const timer = setInterval(show, BATCH_MS);
    void request('compare', { changes: changesOf(ALL_AUTO) }, abort.signal, ({ row, total }) => {
      live.rows.push(row);
      live.total = total;
    }).then((result) => {
      clearInterval(timer);
      live.phase = result ? 'done' : 'stopped';
      live.lowerBound = result?.lowerBound;
      show();
    });
    return () => {
      running.current = undefined;
      abort.abort();
      endTrial();
    };
  }, [key, attempt]);

  return { race, stop: () => running.current?.abort(), restart: () => setAttempt(attempt + 1) };
}

function describeRace({ rows, total, phase, lowerBound }: Race): string {
  if (rows.length === 0) return phase === 'running' ? 'Starting…' : 'Nothing compared';
  if (phase !== 'done') return `${phase === 'running' ? 'Trying' : 'Stopped at'} ${rows.length} of ${total}`;
  const bound = lowerBound && lowerBound.pages > 1 ? `, at best ${lowerBound.pages} pages` : '';
  return `${count(rows.length, 'variant')}${bound}. Point to try one.`;
}

function Row({ row: { variant, layout, milliseconds } }: { row: ComparisonRow }) {
  return (
    <>
      <span class="variant">{variantLabel(variant)}</span>
      <span class="name figure">
        {layout.pages.length === 1 ? size(layout.pages[0]) : bytes(layout.summary.gpuBytes)}
      </span>
      <span class="cell">{layout.pages.length}</span>
      <span class="cell">{percent(layout.summary.fill)}</span>
      <span class="cell figure">
        {milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`}
      </span>
    </>
  );
}

export function CompareTab({ scene }: { scene: Scene }) {
  const { race, stop, restart } = useRace();
  const [order, setOrder] = useState({ column: 'Pages' as Column, direction: 1 });
  const [cursor, setCursor] = useState<ComparisonRow>();
  const present = [useOptionText('heuristic'), useOptionText('sort'), useOptionText('binChoice')].join();
  const rows = useMemo(
    () => race.rows.toSorted((a, b) => order.direction * COLUMNS[order.column](a, b)),
    [race, order],
  );
  const inUse = ({ variant }: ComparisonRow) =>
    [variant.heuristic, variant.sort, variant.binChoice].join() === present;

  function tryOn(row?: ComparisonRow) {
    if (row && !inUse(row)) void showTrial(row.layout, `Trying ${variantLabel(row.variant)}`);
    else endTrial();
  }
  function adopt(row: ComparisonRow) {
    setCursor(row);
    setOptions({ ...row.variant });
  }
  // The trial stays up until the manifest's own layout has taken its place.
  useEffect(endTrial, [scene]);

  return (
    <div class="compare">
      <header>
        <span class="hint">{describeRace(race)}</span>
        {present !== 'auto,auto,auto' && (
          <button class="link" onClick={() => setOptions(ALL_AUTO)}>
            Use Auto
          </button>
        )}
        {race.phase === 'running' && <IconButton icon="debug-stop" label="Stop comparing" onClick={stop} />}
        {race.phase === 'stopped' && <IconButton icon="refresh" label="Compare again" onClick={restart} />}
      </header>
      <div class="columns" role="group" aria-label="Rank by">
        {(Object.keys(COLUMNS) as Column[]).map((column) => (
          <button
            class={column === 'Variant' ? 'name' : 'cell'}
            aria-pressed={column === order.column}
            onClick={() => setOrder({ column, direction: column === order.column ? -order.direction : 1 })}
          >
            {column}
            {column === order.column && <Icon name={order.direction > 0 ? 'chevron-down' : 'chevron-up'} />}
          </button>
        ))}
      </div>
      <VirtualList
        label="Variants"
        items={rows}
        rowHeight={40}
        cursor={cursor ? rows.indexOf(cursor) : -1}
        chosen={rows.findIndex(inUse)}
        row={(row) => <Row row={row} />}
        onPoint={tryOn}
        onMove={(row) => {
          setCursor(row);
          tryOn(row);
        }}
        onClick={adopt}
        onEnter={adopt}
      />
    </div>
  );
}
