import { useMemo, useRef, useState } from 'preact/hooks';
import type { AnimationDescription } from '../../src/formats/description';
import { IconButton } from '../controls/buttons';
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

  // Frames of different sizes meet at their pivots, as they do in a game.
  const corners = frames.map(({ pivot = { x: 0.5, y: 0.5 }, sourceWidth, sourceHeight }) => ({
    x: -pivot.x * sourceWidth,
    y: -pivot.y * sourceHeight,
  }));
  const left = Math.min(...corners.map(({ x }) => x));
  const top = Math.min(...corners.map(({ y }) => y));
  const width = Math.max(...frames.map((frame, at) => corners[at].x + frame.sourceWidth)) - left;
  const height = Math.max(...frames.map((frame, at) => corners[at].y + frame.sourceHeight)) - top;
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
          <div
            class="cel"
            style={{ left: pixels(corners[index].x - left), top: pixels(corners[index].y - top) }}
          >
            <SpriteImage catalog={catalog} sprite={frames[index]} zoom={zoom} />
          </div>
        </div>
      </div>
      <div class="transport">
        <IconButton
          icon={playing ? 'debug-pause' : 'play'}
          label={playing ? 'Pause' : 'Play'}
          onClick={() => setPlaying(!playing)}
        />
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
