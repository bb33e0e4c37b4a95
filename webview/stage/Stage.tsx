import { useRef, useState } from 'preact/hooks';
import { useViewport } from '../hooks';
import { Notices } from '../Notices';
import type { Point } from '../scene';
import { shownScene, updateView, useStore } from '../store';
import { AtlasCanvas } from './AtlasCanvas';
import { BinGrips } from './BinGrips';
import { confined, fitted, zoomed, type Camera } from './camera';
import { Replay } from './Replay';
import { Toolbar } from './Toolbar';

/** The atlas, with what floats over it and the tools below it. */
export function Stage() {
  const element = useRef<HTMLDivElement>(null);
  const viewport = useViewport(element);
  const scene = useStore(shownScene);
  const chosen = useStore((now) => now.view.camera);
  const dimmed = useStore(({ status }) => status !== undefined && !status.layoutIsCurrent);
  const trial = useStore((now) => now.trial?.label);
  const replaying = useStore((now) => now.replay !== undefined);
  /** Set while the bin's edge is dragged, when the picture must hold still. */
  const [held, hold] = useState<Camera>();

  const extent = scene ?? { width: 1, height: 1 };
  const fit = fitted(extent, viewport);
  const camera = held ?? (chosen ? confined(chosen, extent, viewport) : fit);
  const moveTo = (next: Camera) => updateView({ camera: confined(next, extent, viewport) });
  const zoomTo = (zoom: number, fixed?: Point) =>
    moveTo(zoomed(camera, zoom, Math.min(1, fit.zoom / 4), fixed));

  return (
    <main class="stage" data-vscode-context='{"preventDefaultContextMenuItems": true}'>
      <div ref={element} class={dimmed ? 'picture dimmed' : 'picture'}>
        {scene && viewport.width > 0 && <AtlasCanvas {...{ scene, camera, viewport, moveTo, zoomTo }} />}
        {scene?.pages[0] && !replaying && <BinGrips page={scene.pages[0]} {...{ camera, viewport, hold }} />}
        {trial && <div class="trial">{trial}</div>}
        <Notices />
      </div>
      {replaying && <Replay />}
      <Toolbar camera={camera} zoomTo={zoomTo} />
    </main>
  );
}
