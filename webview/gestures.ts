import type { Point } from './scene';

/** A press that moves less than this, in CSS pixels, is a click. */
const SLACK = 3;

export interface Drag {
  /** How far the pointer is from where it was pressed. */
  move(by: Point): void;
  end?(how: 'clicked' | 'dropped' | 'abandoned'): void;
}

/** Follows the pointer from a press until its release. Escape abandons the drag. */
export function startDrag(press: PointerEvent, drag: Drag): void {
  const target = press.currentTarget as HTMLElement;
  const abort = new AbortController();
  const options = { signal: abort.signal };
  let moved = false;
  const end = (how: 'clicked' | 'dropped' | 'abandoned') => {
    abort.abort();
    drag.end?.(how);
  };
  const move = ({ clientX, clientY }: PointerEvent) => {
    const by = { x: clientX - press.clientX, y: clientY - press.clientY };
    moved ||= Math.hypot(by.x, by.y) >= SLACK;
    if (moved) drag.move(by);
  };
  target.setPointerCapture(press.pointerId);
  window.addEventListener('pointermove', move, options);
  window.addEventListener('pointerup', () => end(moved ? 'dropped' : 'clicked'), options);
  window.addEventListener('pointercancel', () => end('abandoned'), options);
  window.addEventListener('keydown', ({ key }) => key === 'Escape' && end('abandoned'), options);
}

const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** The step that an arrow key stands for: one, or ten with Shift. Takes the event if it is one. */
export function arrowStep(event: KeyboardEvent): Point | undefined {
  const arrow = ARROWS[event.key];
  if (!arrow || event.ctrlKey || event.metaKey || event.altKey) return undefined;
  event.preventDefault();
  const length = event.shiftKey ? 10 : 1;
  return { x: arrow.x * length, y: arrow.y * length };
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** The first of `marks` within `reach` of the value, if any is. */
export function snapped(value: number, marks: number[], reach: number): number | undefined {
  return marks.find((mark) => Math.abs(mark - value) <= reach);
}
