import { useEffect, useState } from 'preact/hooks';
import type { Size } from '../../src/packing/types';
import { arrowStep, clamp, snapped, startDrag } from '../gestures';
import { request } from '../host';
import type { Page, Point } from '../scene';
import { endTrial, showTrial } from '../session';
import { changesOf, setOptions, useOptionNumber } from '../settings';
import { isSettled, useStore } from '../store';
import { size } from '../wording';
import { toScreen, type Camera } from './camera';

const GRIPS = [
  { name: 'right', label: 'Right edge of the bin', across: true, down: false },
  { name: 'bottom', label: 'Bottom edge of the bin', across: false, down: true },
  { name: 'corner', label: undefined, across: true, down: true },
];
type Grip = (typeof GRIPS)[number];

const POWERS_OF_TWO = Array.from({ length: 11 }, (_, index) => 16 << index);
/** In CSS pixels. */
const SNAP_REACH = 6;
/** In the atlas's pixels, for each press of an arrow key. */
const KEY_STEP = 8;
const TRIAL_DELAY_MS = 80;

type BinSides = { binWidth?: number; binHeight?: number };

/** Packs for the size under the pointer, so that the user sees the result before letting go. */
function useTrial(sides: BinSides | undefined): void {
  useEffect(() => {
    if (!sides) return;
    const abort = new AbortController();
    const timer = setTimeout(() => {
      const changes = changesOf({ ...sides, effort: 'fast' });
      void request('preview', { changes }, abort.signal).then((result) => {
        if (result?.layout) void showTrial(result.layout, 'Release to keep, Esc to go back');
      });
    }, TRIAL_DELAY_MS);
    return () => {
      clearTimeout(timer);
      abort.abort();
    };
  }, [sides?.binWidth, sides?.binHeight]);
}

interface Props {
  page: Page;
  camera: Camera;
  viewport: Size;
  hold: (camera: Camera | undefined) => void;
}

/** Grips on the first page's edges. Dragging one makes the bin end there. */
export function BinGrips({ page, camera, viewport, hold }: Props) {
  const [dragged, setDragged] = useState<BinSides>();
  const bin = { binWidth: useOptionNumber('binWidth'), binHeight: useOptionNumber('binHeight') };
  const longest = useStore((now) => now.options?.binWidth.maximum ?? Infinity);
  const editable = useStore((now) => now.status?.editable);
  const settled = useStore(isSettled);
  useTrial(dragged);
  if (!editable) return null;

  const sidesFor = (grip: Grip, side: (axis: 'x' | 'y') => number): BinSides => ({
    ...(grip.across && { binWidth: clamp(side('x'), 1, longest) }),
    ...(grip.down && { binHeight: clamp(side('y'), 1, longest) }),
  });

  function onPointerDown(press: PointerEvent, grip: Grip) {
    const from: Point = { x: page.width, y: page.height };
    let sides: BinSides | undefined;
    hold(camera);
    startDrag(press, {
      move(by) {
        sides = sidesFor(grip, (axis) => {
          const side = from[axis] + by[axis] / camera.zoom;
          return snapped(side, POWERS_OF_TWO, SNAP_REACH / camera.zoom) ?? Math.round(side);
        });
        setDragged(sides);
      },
      end(how) {
        if (how === 'dropped' && sides) setOptions(sides);
        setDragged(undefined);
        endTrial();
        hold(undefined);
      },
    });
  }

  function onKeyDown(event: KeyboardEvent, grip: Grip) {
    const step = arrowStep(event);
    if (!step || (grip.across ? step.x : step.y) === 0) return;
    const limit: Point = { x: bin.binWidth, y: bin.binHeight };
    const edge: Point = { x: page.width, y: page.height };
    // Inwards starts from the page's edge, which is where the grip is.
    const from = (axis: 'x' | 'y') =>
      step[axis] < 0 && settled ? Math.min(edge[axis], limit[axis]) : limit[axis];
    setOptions(sidesFor(grip, (axis) => from(axis) + step[axis] * KEY_STEP));
  }

  const extent = { width: dragged?.binWidth ?? page.width, height: dragged?.binHeight ?? page.height };
  const box = toScreen(camera, viewport, { x: 0, y: 0, ...extent });
  const proposed = { ...bin, ...dragged };
  return (
    <div
      class={dragged ? 'bin dragged' : 'bin'}
      style={{ left: `${box.x}px`, top: `${box.y}px`, width: `${box.width}px`, height: `${box.height}px` }}
    >
      {GRIPS.map((grip) => (
        <div
          key={grip.name}
          class={`grip ${grip.name}`}
          title="Drag to resize the bin"
          {...(grip.label && {
            role: 'slider',
            tabIndex: 0,
            'aria-label': grip.label,
            'aria-orientation': grip.across ? 'horizontal' : 'vertical',
            'aria-valuenow': grip.across ? proposed.binWidth : proposed.binHeight,
            'aria-valuemin': 1,
            'aria-valuemax': longest,
          })}
          onPointerDown={(press) => onPointerDown(press, grip)}
          onKeyDown={(event) => onKeyDown(event, grip)}
        />
      ))}
      {dragged && (
        <span class="badge">Bin {size({ width: proposed.binWidth, height: proposed.binHeight })}</span>
      )}
    </div>
  );
}
