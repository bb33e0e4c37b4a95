import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { CatalogSprite } from '../../src/engine/messages';
import { arrowStep, startDrag } from '../gestures';
import type { Viewport } from '../hooks';
import { send } from '../host';
import { onPlane, overlaps, spriteAt, type Point, type Scene } from '../scene';
import { useOptionNumber } from '../settings';
import { state, updateView, useStore } from '../store';
import { count, percent, size } from '../wording';
import { panned, toScene, visibleBox, zoomStep, type Camera } from './camera';
import { paint } from './paint';
import { readTheme, Surface, type Theme } from './surface';
import { TileCache } from './tiles';
import { Tooltip } from './Tooltip';

/** CSS pixels for each press of an arrow key. */
const PAN_STEP = 40;
/** Wheel travel that doubles the zoom. A pinch reports much less travel than a wheel. */
const DOUBLING = { wheel: 400, pinch: 70 };

function useTheme(): Theme {
  const [theme, setTheme] = useState(readTheme);
  useLayoutEffect(() => {
    const observer = new MutationObserver(() => setTheme(readTheme()));
    for (const element of [document.documentElement, document.body])
      observer.observe(element, { attributes: true });
    return () => observer.disconnect();
  }, []);
  return theme;
}

function describe({ pages, layout }: Scene): string {
  const first = pages.slice(0, 8).map((page) => `${size(page)}, ${percent(page.fill)} full`);
  return `Atlas of ${count(layout.summary.sprites, 'sprite')} on ${count(pages.length, 'page')}: ${first.join('; ')}`;
}

interface Props {
  scene: Scene;
  camera: Camera;
  viewport: Viewport;
  moveTo: (camera: Camera) => void;
  zoomTo: (zoom: number, fixed?: Point) => void;
}

export function AtlasCanvas({ scene, camera, viewport, moveTo, zoomTo }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const cache = useMemo(() => new TileCache(), []);
  const theme = useTheme();
  const [pointer, setPointer] = useState<Point>();
  const pixelsVersion = useStore((now) => now.pixelsVersion);
  const overlays = useStore((now) => now.view.overlays);
  const replay = useStore((now) => (now.trial ? undefined : now.replay));
  const selected = scene.catalog.byName.get(useStore((now) => now.view.selected) ?? '');
  const spacing = { padding: useOptionNumber('padding'), border: useOptionNumber('border') };
  const bin = { width: useOptionNumber('binWidth'), height: useOptionNumber('binHeight') };
  const hovered = pointer && !replay ? spriteAt(scene, toScene(camera, viewport, pointer)) : undefined;

  const figures = [camera.x, camera.y, camera.zoom, spacing.padding, spacing.border, bin.width, bin.height];
  useLayoutEffect(() => {
    const context = canvas.current!.getContext('2d', { alpha: false })!;
    cache.use(scene, pixelsVersion);
    paint(new Surface(context, theme, viewport, camera), cache, {
      scene,
      overlays,
      spacing,
      bin,
      replay,
      selected,
      hovered,
    });
  }, [scene, pixelsVersion, theme, viewport, overlays, replay, selected, hovered, ...figures]);

  // A sprite chosen in the list is brought into sight.
  const revealed = useRef(selected?.name);
  useLayoutEffect(() => {
    const frame = selected && revealed.current !== selected.name && scene.frames[selected.image];
    revealed.current = selected?.name;
    if (!frame) return;
    const box = onPlane(scene.pages[frame.page], frame);
    if (overlaps(box, visibleBox(camera, viewport))) return;
    moveTo({ ...camera, x: box.x + box.width / 2, y: box.y + box.height / 2 });
  }, [selected?.name]);

  const pointOf = (event: MouseEvent) => ({ x: event.offsetX, y: event.offsetY });
  const spriteUnder = (event: MouseEvent) => spriteAt(scene, toScene(camera, viewport, pointOf(event)));
  const open = (sprite?: CatalogSprite) => sprite && send({ type: 'openSprite', file: sprite.file });

  function onPointerDown(press: PointerEvent) {
    if (press.button === 2) return;
    const sprite = spriteUnder(press);
    startDrag(press, {
      move: (by) => moveTo(panned(camera, by)),
      end(how) {
        if (how === 'clicked')
          updateView({ selected: sprite?.name, tab: sprite ? 'sprites' : state.view.tab });
      },
    });
  }

  function onWheel(event: WheelEvent) {
    event.preventDefault();
    const lineHeight = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    const [across, down] = [event.deltaX * lineHeight, event.deltaY * lineHeight];
    if (Math.abs(across) > Math.abs(down)) return moveTo(panned(camera, { x: -across, y: 0 }));
    const doubling = event.ctrlKey && Math.abs(down) < 50 ? DOUBLING.pinch : DOUBLING.wheel;
    zoomTo(camera.zoom * 2 ** (-down / doubling), toScene(camera, viewport, pointOf(event)));
  }

  function onKeyDown(event: KeyboardEvent) {
    const step = arrowStep(event);
    if (step) return moveTo(panned(camera, { x: -step.x * PAN_STEP, y: -step.y * PAN_STEP }));
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === '+' || event.key === '=') zoomTo(zoomStep(camera, 1));
    else if (event.key === '-') zoomTo(zoomStep(camera, -1));
    else if (event.key === '1') zoomTo(1);
    else if (event.key === '0') updateView({ camera: undefined });
    else if (event.key === 'Escape') updateView({ selected: undefined });
    else if (event.key === 'Enter') open(selected);
  }

  const width = Math.round(viewport.width * viewport.ratio);
  const height = Math.round(viewport.height * viewport.ratio);
  return (
    <>
      <canvas
        ref={canvas}
        class="atlas"
        role="application"
        tabIndex={0}
        aria-label={describe(scene)}
        aria-description="Arrow keys pan. Plus and minus zoom, 0 fits, 1 shows actual size. Enter opens the selected sprite."
        width={width}
        height={height}
        style={{ width: `${width / viewport.ratio}px`, height: `${height / viewport.ratio}px` }}
        onPointerDown={onPointerDown}
        onPointerMove={(event) => setPointer(event.buttons ? undefined : pointOf(event))}
        onPointerLeave={() => setPointer(undefined)}
        onDblClick={(event) => open(spriteUnder(event))}
        onWheel={onWheel}
        onKeyDown={onKeyDown}
      />
      {pointer && hovered && <Tooltip scene={scene} sprite={hovered} at={pointer} viewport={viewport} />}
    </>
  );
}
