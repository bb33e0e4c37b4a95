import { useEffect, useState } from 'preact/hooks';
import type { FreeRegion } from '../../src/packing/types';
import { PlayButton } from '../controls/buttons';
import { useClock } from '../hooks';
import { request } from '../host';
import type { Scene } from '../scene';
import { state, update, useStore } from '../store';
import { count, whole } from '../wording';

/** Playing takes about this long, but a small atlas is not dragged out to it. */
const PLAY = { seconds: 15, leastStepsPerSecond: 5 };

const REGION_NOUNS: Record<FreeRegion['kind'], string> = {
  shelf: 'shelf space',
  split: 'free rectangle',
  maximal: 'maximal rectangle',
  skyline: 'skyline segment',
  waste: 'waste map gap',
  cell: 'free cell',
};

/** The page that a step falls on, and how many of that page's placements it takes in. */
function locate({ pages }: Scene, step: number): { page: number; step: number } {
  let page = 0;
  while (page < pages.length - 1 && step > pages[page].frames.length) step -= pages[page++].frames.length;
  return { page, step: Math.min(step, pages[page].frames.length) };
}

function describeRegions(regions: FreeRegion[]): string {
  const counts = Object.entries(REGION_NOUNS).flatMap(([kind, noun]) => {
    const { length } = regions.filter((region) => region.kind === kind);
    return length > 0 ? count(length, noun) : [];
  });
  return counts.join(', ') || 'no free space';
}

/** Keeps the free space in step with the slider, one request at a time. */
function useFreeSpace(scene: Scene, step: number): void {
  const [answered, setAnswered] = useState<{ scene: Scene; step: number }>();
  const behind = answered?.scene !== scene || answered.step !== step;
  useEffect(() => {
    if (!behind) return;
    const abort = new AbortController();
    const place = locate(scene, step);
    void request('replay', { layoutKey: scene.layout.layoutKey, ...place }, abort.signal).then((result) => {
      if (abort.signal.aborted || !state.replay) return;
      const regions = result?.regions;
      update({ replay: { ...state.replay, free: regions && { page: place.page, regions } } });
      setAnswered({ scene, step });
    });
    return () => abort.abort();
  }, [scene, behind, answered]);
}

export function Replay() {
  const scene = useStore((now) => now.scene)!;
  const replay = useStore((now) => now.replay);
  const [playing, setPlaying] = useState(false);
  const total = scene.pages.reduce((sum, { frames }) => sum + frames.length, 0);
  const step = Math.min(replay?.step ?? 0, total);
  useFreeSpace(scene, step);

  const goTo = (next: number) => {
    if (state.replay && next !== state.replay.step) update({ replay: { ...state.replay, step: next } });
  };
  const pace = Math.max(PLAY.leastStepsPerSecond, total / PLAY.seconds);
  const playFrom = step < total ? step : 0;
  useClock(playing, (seconds) => {
    const next = Math.min(total, playFrom + Math.floor(seconds * pace));
    goTo(next);
    if (next === total) setPlaying(false);
  });

  const place = locate(scene, step);
  const last = scene.pages[place.page].frames[place.step - 1];
  const placed = last ? scene.catalog.sharers[last.image][0].name : 'Empty';
  const space = replay?.free && describeRegions(replay.free.regions);
  return (
    <div class="replay" role="group" aria-label="Replay of the packing">
      <PlayButton playing={playing} setPlaying={setPlaying} />
      <input
        type="range"
        aria-label="Replay step"
        aria-valuetext={`${step} of ${total}: ${placed}`}
        min={0}
        max={total}
        value={step}
        onInput={({ currentTarget }) => {
          setPlaying(false);
          goTo(currentTarget.valueAsNumber);
        }}
      />
      <span class="figure">
        {whole(step)} / {whole(total)}
      </span>
      <p class="hint">{[placed, space].filter(Boolean).join(' · ')}</p>
    </div>
  );
}
