import type { Box, Size } from '../../src/packing/types';
import { clamp } from '../gestures';
import type { Point } from '../scene';

/** The point of the scene in the middle of the canvas, and CSS pixels for each of the atlas's. */
export interface Camera extends Point {
  zoom: number;
}

const MOST_ZOOM = 64;
const MOST_FITTED_ZOOM = 8;
/** Around a fitted atlas, in CSS pixels, for the captions and grips. */
const MARGIN = { x: 20, y: 26 };

export function fitted(scene: Size, viewport: Size): Camera {
  const across = Math.max(1, viewport.width - 2 * MARGIN.x) / scene.width;
  const down = Math.max(1, viewport.height - 2 * MARGIN.y) / scene.height;
  const zoom = Math.min(across, down, MOST_FITTED_ZOOM);
  // Whole pixels keep small art even.
  return { x: scene.width / 2, y: scene.height / 2, zoom: zoom >= 2 ? Math.floor(zoom) : zoom };
}

export function toScene(camera: Camera, viewport: Size, { x, y }: Point): Point {
  return {
    x: camera.x + (x - viewport.width / 2) / camera.zoom,
    y: camera.y + (y - viewport.height / 2) / camera.zoom,
  };
}

export function toScreen(camera: Camera, viewport: Size, { x, y, width, height }: Box): Box {
  return {
    x: (x - camera.x) * camera.zoom + viewport.width / 2,
    y: (y - camera.y) * camera.zoom + viewport.height / 2,
    width: width * camera.zoom,
    height: height * camera.zoom,
  };
}

export function visibleBox(camera: Camera, viewport: Size): Box {
  const corner = toScene(camera, viewport, { x: 0, y: 0 });
  return { ...corner, width: viewport.width / camera.zoom, height: viewport.height / camera.zoom };
}

/** Zooms so that the scene's point `fixed` stays where it is on the screen. */
export function zoomed(camera: Camera, wanted: number, least: number, fixed: Point = camera): Camera {
  const zoom = clamp(wanted, least, MOST_ZOOM);
  const shrink = camera.zoom / zoom;
  return { x: fixed.x + (camera.x - fixed.x) * shrink, y: fixed.y + (camera.y - fixed.y) * shrink, zoom };
}

/** The next power of two, up or down. */
export function zoomStep({ zoom }: Camera, direction: 1 | -1): number {
  return 2 ** (direction * (Math.floor(direction * Math.log2(zoom) + 0.05) + 1));
}

/** Moves the picture by CSS pixels. */
export function panned(camera: Camera, by: Point): Camera {
  return { ...camera, x: camera.x - by.x / camera.zoom, y: camera.y - by.y / camera.zoom };
}

/** Keeps some of the scene in sight. */
export function confined(camera: Camera, scene: Size, viewport: Size): Camera {
  const reachX = (0.45 * viewport.width) / camera.zoom;
  const reachY = (0.45 * viewport.height) / camera.zoom;
  return {
    ...camera,
    x: clamp(camera.x, -reachX, scene.width + reachX),
    y: clamp(camera.y, -reachY, scene.height + reachY),
  };
}
