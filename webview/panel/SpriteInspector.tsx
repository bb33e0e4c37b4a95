import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { CatalogSprite } from '../../src/engine/messages';
import type { Insets, Pivot } from '../../src/formats/description';
import type { Settings } from '../../src/manifest/options';
import type { Size } from '../../src/packing/types';
import { IconButton } from '../controls/buttons';
import { sourceSize, SpriteImage, zoomToFit } from '../controls/SpriteImage';
import { arrowStep, clamp, snapped, startDrag } from '../gestures';
import { useViewport } from '../hooks';
import { send } from '../host';
import type { Point, Scene } from '../scene';
import { edit } from '../settings';
import { Fact, SpriteFacts } from '../SpriteFacts';
import { isSettled, useStore } from '../store';

const CENTRE: Pivot = { x: 0.5, y: 0.5 };
const NO_SLICES: Insets = { left: 0, top: 0, right: 0, bottom: 0 };
/** In CSS pixels. */
const SNAP_REACH = 4;
const MARGIN = 14;

const GUIDES = [
  { side: 'left', opposite: 'right', axis: 'x', length: 'width', inwards: 1 },
  { side: 'top', opposite: 'bottom', axis: 'y', length: 'height', inwards: 1 },
  { side: 'right', opposite: 'left', axis: 'x', length: 'width', inwards: -1 },
  { side: 'bottom', opposite: 'top', axis: 'y', length: 'height', inwards: -1 },
] as const;

/**
 * One of a sprite's own settings, moved by a handle. The new value is shown from the first move until the
 * manifest has answered, and written once, when the gesture ends.
 */
function useHandledRule<T>(sprite: CatalogSprite, key: 'pivot' | 'nineSlice', written: T | undefined) {
  const [draft, setDraft] = useState<{ value: T; dragging: boolean }>();
  const settled = useStore(isSettled);
  // A value that comes from a glob or a nine-patch's marks is not the sprite's own to remove.
  const isOwn = useStore(
    ({ status }) => (status?.values.sprites as Settings['sprites'])?.[sprite.name]?.[key] !== undefined,
  );
  useLayoutEffect(() => {
    if (settled && !draft?.dragging) setDraft(undefined);
  }, [settled, draft]);

  const write = (value: T | undefined) => {
    edit([{ path: ['sprites', sprite.name, key], value }]);
    setDraft(value && { value, dragging: false });
  };
  /** `moved` gives the value for a move in CSS pixels. */
  const handle = (zoom: number, moved: (by: Point, dragging: boolean) => T) => ({
    tabIndex: 0,
    onPointerDown(press: PointerEvent) {
      let value: T | undefined;
      startDrag(press, {
        move: (by) => setDraft({ value: (value = moved(by, true)), dragging: true }),
        end: (how) => (how === 'dropped' ? write(value) : setDraft(undefined)),
      });
    },
    onKeyDown(event: KeyboardEvent) {
      const step = arrowStep(event);
      if (step) write(moved({ x: step.x * zoom, y: step.y * zoom }, false));
    },
  });
  return { value: draft?.value ?? written, handle, clear: isOwn && (() => write(undefined)) };
}

/** A pivot lands on a whole pixel, and a dragged one is drawn to the edges and the middle. */
function movedPivot(from: Pivot, by: Point, source: Size, zoom: number, dragging: boolean): Pivot {
  const along = (start: number, distance: number, length: number) => {
    if (distance === 0) return start;
    const fraction = clamp(start + distance / zoom / length, 0, 1);
    const mark = dragging ? snapped(fraction, [0, 0.5, 1], SNAP_REACH / zoom / length) : undefined;
    return mark ?? Number((Math.round(fraction * length) / length).toFixed(4));
  };
  return { x: along(from.x, by.x, source.width), y: along(from.y, by.y, source.height) };
}

export function SpriteInspector({ scene, sprite }: { scene: Scene; sprite: CatalogSprite }) {
  const { catalog } = scene;
  const easel = useRef<HTMLDivElement>(null);
  const room = useViewport(easel);
  const editable = useStore((now) => now.status?.editable);
  const shownZoom = zoomToFit(sourceSize(sprite), {
    width: room.width - 2 * MARGIN,
    height: room.height - 2 * MARGIN,
  });

  // The manifest counts in source pixels, the catalog in those of the scale that is previewed.
  const unscaled = (length: number) => Math.round(length / catalog.scale);
  const source = { width: unscaled(sprite.sourceWidth), height: unscaled(sprite.sourceHeight) };
  const zoom = shownZoom * catalog.scale;
  const { nineSlice } = sprite;
  const insets = nineSlice && Object.fromEntries(GUIDES.map(({ side }) => [side, unscaled(nineSlice[side])]));
  const slices = useHandledRule(sprite, 'nineSlice', insets && { ...NO_SLICES, ...insets });
  const pivot = useHandledRule(sprite, 'pivot', sprite.pivot);
  const borders = slices.value ?? NO_SLICES;
  const origin = pivot.value ?? CENTRE;

  const guides = GUIDES.map(({ side, opposite, axis, length, inwards }) => {
    const most = Math.max(0, source[length] - borders[opposite] - 1);
    const moved = (by: Point) => ({
      ...borders,
      [side]: clamp(Math.round(borders[side] + (inwards * by[axis]) / zoom), 0, most),
    });
    return (
      <div
        class={`guide ${side}${slices.value ? '' : ' unset'}`}
        role="slider"
        title={`Nine-slice: ${side}`}
        aria-label={`Nine-slice ${side}`}
        aria-orientation={axis === 'x' ? 'horizontal' : 'vertical'}
        aria-valuenow={borders[side]}
        aria-valuemin={0}
        aria-valuemax={most}
        style={{ [side]: `${borders[side] * zoom}px` }}
        {...slices.handle(zoom, moved)}
      />
    );
  });

  return (
    <section class="inspector sprite" aria-label="Selected sprite">
      <header>
        <strong class="name" title={sprite.name}>
          {sprite.name}
        </strong>
        <IconButton
          icon="go-to-file"
          label="Open the sprite’s file"
          onClick={() => send({ type: 'openSprite', file: sprite.file })}
        />
      </header>
      <div ref={easel} class="easel">
        <div class="sheet">
          <SpriteImage catalog={catalog} sprite={sprite} zoom={shownZoom} />
          {editable && guides}
          {editable && (
            <div
              class={pivot.value ? 'pivot' : 'pivot unset'}
              role="slider"
              title="Pivot"
              aria-label="Pivot"
              aria-valuenow={origin.x * 100}
              aria-valuetext={`x ${origin.x}, y ${origin.y}`}
              style={{ left: `${clamp(origin.x, 0, 1) * 100}%`, top: `${clamp(origin.y, 0, 1) * 100}%` }}
              {...pivot.handle(zoom, (by, dragging) => movedPivot(origin, by, source, zoom, dragging))}
            />
          )}
        </div>
      </div>
      <SpriteFacts scene={scene} sprite={sprite}>
        <Fact name="Pivot">
          {pivot.value ? `${origin.x}, ${origin.y}` : <span class="hint">drag the ring</span>}
          {pivot.clear && (
            <IconButton icon="discard" label="Remove the sprite’s own pivot" onClick={pivot.clear} />
          )}
        </Fact>
        <Fact name="Slices">
          {slices.value ? (
            GUIDES.map(({ side }) => borders[side]).join(', ')
          ) : (
            <span class="hint">drag an edge</span>
          )}
          {slices.clear && (
            <IconButton icon="discard" label="Remove the sprite’s own slices" onClick={slices.clear} />
          )}
        </Fact>
      </SpriteFacts>
    </section>
  );
}
