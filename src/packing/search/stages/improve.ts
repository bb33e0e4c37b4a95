/** What one effort does. Each goes on from the best plan of the one before, so more is never worse. */
import { affordsYardsticks, contendersFor, isAllAuto, SKETCH, YARDSTICKS } from '../contenders';
import { FINE_WASTE } from '../effort';
import type { Stage, Track } from '../track';
import { race } from './race';
import { repage } from './repage';
import { shrinkPages } from './shrinkPages';

/** A beam wastes this much only on odd shapes, which may suit one of the paper's variants better. */
const MUCH_WASTE = 0.05;

function wasteOf({ plan, itemArea }: Track): number {
  return 1 - itemArea / plan.rooms.reduce((sum, { width, height }) => sum + width * height, 0);
}

export function* improve(track: Track): Stage {
  const { effort, work, problem } = track;
  const { items, options } = problem;
  const shrinks = options.shrink;
  const contenders = contendersFor(options);
  if (!isAllAuto(options))
    return yield* race(track, contenders, { work: 2 * work, shrinks, triesFirst: true });

  const isFine = () => !track.canPageBetter() && wasteOf(track) <= FINE_WASTE[effort];
  if (!track.best) yield* race(track, [SKETCH], { work: 0, shrinks: false, triesFirst: true });
  const start = track.spent;
  if (track.plan.pages.length > 1 && !isFine()) yield* repage(track, shrinks ? work / 2 : work);
  if (shrinks && !isFine()) yield* shrinkPages(track, Math.max(0.3 * work, work - (track.spent - start)));
  if (effort === 'fast') return;
  if (shrinks && (effort === 'best' || wasteOf(track) > MUCH_WASTE))
    yield* race(track, contenders, { work: work / 8, shrinks });
  if (effort === 'normal' && affordsYardsticks(items, shrinks))
    yield* race(track, YARDSTICKS, { work: Infinity, shrinks });
}
