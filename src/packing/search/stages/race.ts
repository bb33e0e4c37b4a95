/** Races some of the paper's variants. */
import type { Variant } from '../../variants';
import { BATCH } from '../effort';
import { comparePaging } from '../plan';
import type { Stage, Track } from '../track';
import { attemptsFor, passCost, shrinkVariant, startVariant, type VariantJob } from '../tryVariant';

/** The work of placing one item by MaxRects. */
const PASS_WORK = 450;

interface Race {
  /** Variants are tried in order for as long as this pays for them. */
  work: number;
  /** Whether each variant searches for its smallest pages. */
  shrinks: boolean;
  /** Whether the first is tried whatever it costs. */
  triesFirst?: boolean;
}

export function* race(track: Track, variants: Variant[], { work, shrinks, triesFirst }: Race): Stage {
  const { problem, effort } = track;
  // The bin choice makes no difference to a variant that needs one page.
  const settled = new Set<string>();
  const batch: VariantJob[] = [];
  function* flush(): Stage {
    for (const { plan } of yield* track.run(batch.splice(0))) track.offer(plan);
  }

  for (const [i, variant] of variants.entries()) {
    const isDue = triesFirst && i === 0;
    if (track.cannotBeat() || (!isDue && PASS_WORK * problem.items.count > work)) break;
    const name = `${variant.heuristic} ${variant.sort}`;
    if (settled.has(name)) continue;
    const cost = passCost(problem.items, variant);
    const attempts = shrinks ? attemptsFor(cost, effort) : 0;
    const price = PASS_WORK * cost * (1 + attempts);
    if (!isDue && price > work) continue;
    work -= price;
    track.spent += price;

    if (effort === 'best') {
      if (track.plan.pages.length === 1) settled.add(name);
      if (batch.push({ type: 'variant', problem, variant, attempts }) === BATCH) yield* flush();
      continue;
    }
    const first = yield* startVariant(problem, variant);
    track.offer(first);
    yield;
    if (first.pages.length === 1) settled.add(name);
    if (shrinks && comparePaging(first, track.plan) === 0)
      track.offer(yield* shrinkVariant(problem, first, variant, attempts));
  }
  yield* flush();
}
