import type { RefObject } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { Size } from '../src/packing/types';
import { useStore } from './store';

/** An element's size in CSS pixels, and how many device pixels make one. */
export interface Viewport extends Size {
  ratio: number;
}

export function useViewport(element: RefObject<HTMLElement | null>): Viewport {
  const [viewport, setViewport] = useState({ width: 0, height: 0, ratio: 1 });
  useLayoutEffect(() => {
    const measure = () => {
      const { clientWidth: width = 0, clientHeight: height = 0 } = element.current ?? {};
      setViewport((old) => {
        const same = old.width === width && old.height === height && old.ratio === devicePixelRatio;
        return same ? old : { width, height, ratio: devicePixelRatio };
      });
    };
    measure();
    const observer = new ResizeObserver(measure);
    if (element.current) observer.observe(element.current);
    // Moving the window to another screen changes the ratio and no size.
    const resolution = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    resolution.addEventListener('change', measure);
    return () => {
      observer.disconnect();
      resolution.removeEventListener('change', measure);
    };
  }, [viewport.ratio]);
  return viewport;
}

/** True once `condition` has held for a while, so that quick work flashes no indicator. */
export function useLasting(condition: boolean, milliseconds: number): boolean {
  const [lasted, setLasted] = useState(false);
  useEffect(() => {
    if (!condition) return setLasted(false);
    const timer = setTimeout(() => setLasted(true), milliseconds);
    return () => clearTimeout(timer);
  }, [condition]);
  return condition && lasted;
}

/** Calls `tick` on each frame with the seconds since it began, while `running`. */
export function useClock(running: boolean, tick: (seconds: number) => void, restartOn: unknown[] = []): void {
  // A layout effect ends at once, so no tick follows a pause.
  useLayoutEffect(() => {
    if (!running) return;
    const began = performance.now();
    const step = () => {
      frame = requestAnimationFrame(step);
      tick((performance.now() - began) / 1000);
    };
    let frame = requestAnimationFrame(step);
    return () => cancelAnimationFrame(frame);
  }, [running, ...restartOn]);
}

/** Room for the panel beside the picture. The style sheets have the same figure. */
const WIDE = matchMedia('(width >= 760px)');

export function useFolded(): boolean {
  const [wide, setWide] = useState(WIDE.matches);
  useEffect(() => {
    const listener = () => setWide(WIDE.matches);
    listener();
    WIDE.addEventListener('change', listener);
    return () => WIDE.removeEventListener('change', listener);
  }, []);
  return useStore((now) => now.view.folded) ?? !wide;
}
