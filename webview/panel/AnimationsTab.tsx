import { useMemo, useRef, useState } from 'preact/hooks';
import type { CatalogSprite } from '../../src/engine/messages';
import type { AnimationDescription } from '../../src/formats/description';
import { PlayButton } from '../controls/buttons';
import { SpriteImage, Thumbnail, zoomToFit } from '../controls/SpriteImage';
import { VirtualList } from '../controls/VirtualList';
import { useClock, useViewport } from '../hooks';
import type { IndexedCatalog } from '../scene';
import { updateView, useStore } from '../store';
import { count } from '../wording';

const MARGIN = 8;

function prefersStillness(): boolean {
  return (
    document.body.classList.contains('vscode-reduce-motion') || matchMedia('(prefers-reduced-motion)').matches
  );
}

/** Frames of different sizes meet at their pivots, as they do in a game. */
function align(frames: CatalogSprite[]) {
  const reach = { left: 0, top: 0, right: 0, bottom: 0 };
  const origins = frames.map(({ pivot = { x: 0.5, y: 0.5 }, sourceWidth, sourceHeight }) => {
    const [x, y] = [pivot.x * sourceWidth, pivot.y * sourceHeight];
    reach.left = Math.max(reach.left, x);
    reach.top = Math.max(reach.top, y);
    reach.right = Math.max(reach.right, sourceWidth - x);
    reach.bottom = Math.max(reach.bottom, sourceHeight - y);
    return { x, y };
  });
  const corners = origins.map(({ x, y }) => ({ x: reach.left - x, y: reach.top - y }));
  return { corners, width: reach.left + reach.right, height: reach.top + reach.bottom };
}

function Player({ catalog, animation }: { catalog: IndexedCatalog; animation: AnimationDescription }) {
  const easel = useRef<HTMLDivElement>(null);
  const room = useViewport(easel);
  const [playing, setPlaying] = useState(() => !prefersStillness());
  const [position, setPosition] = useState(0);
  const frames = useMemo(
    () => animation.frames.flatMap((name) => catalog.byName.get(name) ?? []),
    [animation],
  );
  useClock(playing, (seconds) => setPosition(position + Math.floor(seconds * animation.fps)), [
    animation.fps,
  ]);

  const { corners, width, height } = useMemo(() => align(frames), [frames]);
  const zoom = zoomToFit(
    { width, height },
    { width: room.width - 2 * MARGIN, height: room.height - 2 * MARGIN },
  );
  const pixels = (length: number) => `${Math.round(length * zoom)}px`;
  const index = position % frames.length;

  return (
    <section class="inspector" aria-label="Animation player">
      <header>
        <strong class="name">{animation.name}</strong>
        <span class="figure">{animation.fps} fps</span>
      </header>
      <div ref={easel} class="easel">
        <div class="sheet" style={{ width: pixels(width), height: pixels(height) }}>
          <div class="cel" style={{ left: pixels(corners[index].x), top: pixels(corners[index].y) }}>
            <SpriteImage catalog={catalog} sprite={frames[index]} zoom={zoom} />
          </div>
        </div>
      </div>
      <div class="transport">
        <PlayButton playing={playing} setPlaying={setPlaying} />
        <input
          type="range"
          aria-label="Frame"
          aria-valuetext={playing ? 'playing' : frames[index].name}
          min={0}
          max={frames.length - 1}
          value={index}
          onInput={({ currentTarget }) => {
            setPlaying(false);
            setPosition(currentTarget.valueAsNumber);
          }}
        />
        <span class="figure">
          {index + 1} / {frames.length}
        </span>
      </div>
    </section>
  );
}

export function AnimationsTab({ catalog }: { catalog: IndexedCatalog }) {
  const animations = useMemo(
    () => catalog.animations.filter(({ frames }) => catalog.byName.has(frames[0])),
    [catalog],
  );
  const chosen = useStore((now) => now.view.animation);
  if (animations.length === 0) {
    return <p class="hint padded">No animations. Numbered sprites, such as walk_1 and walk_2, make one.</p>;
  }
  const cursor = Math.max(
    0,
    animations.findIndex(({ name }) => name === chosen),
  );
  const choose = ({ name }: AnimationDescription) => updateView({ animation: name });

  return (
    <div class="master-detail">
      <div class="master">
        <VirtualList
          label="Animations"
          items={animations}
          rowHeight={24}
          cursor={cursor}
          onMove={choose}
          onClick={choose}
          row={({ name, frames }) => (
            <>
              <Thumbnail catalog={catalog} sprite={catalog.byName.get(frames[0])!} />
              <span class="name" title={name}>
                {name}
              </span>
              <span class="figure">{count(frames.length, 'frame')}</span>
            </>
          )}
        />
      </div>
      <div class="detail">
        <Player key={animations[cursor].name} catalog={catalog} animation={animations[cursor]} />
      </div>
    </div>
  );
}
