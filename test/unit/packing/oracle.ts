/** The paper's algorithms as it defines them, with no index, cache or shortcut. Slow, and easy to check. */
import { binOpener } from '../../../src/packing/families/openBin';
import { Spot } from '../../../src/packing/families/packer';
import type { Box, Placement, Size } from '../../../src/packing/types';
import type { Heuristic, Variant } from '../../../src/packing/variants';

interface Choice {
  /** Compared from the left; lower is better. */
  score: number[];
  box: Box;
  rotated: boolean;
  take(): void;
}
type PlainBin = (rect: Size) => Choice[];

const compare = (a: number[], b: number[]) => a.map((value, i) => value - b[i]).find((gap) => gap !== 0) ?? 0;
const right = (box: Box) => box.x + box.width;
const bottom = (box: Box) => box.y + box.height;
const overlap = (a: Box, b: Box) => [
  Math.min(right(a), right(b)) - Math.max(a.x, b.x),
  Math.min(bottom(a), bottom(b)) - Math.max(a.y, b.y),
];
const contains = (a: Box, b: Box) =>
  a.x <= b.x && a.y <= b.y && right(a) >= right(b) && bottom(a) >= bottom(b);
const isReal = (box: Box) => box.width > 0 && box.height > 0;

function ways({ width, height }: Size, rotate: boolean) {
  const upright = { width, height, rotated: false };
  return rotate ? [upright, { width: height, height: width, rotated: true }] : [upright];
}

function corners(free: Box[], rect: Size, rotate: boolean) {
  return free.flatMap((room) =>
    ways(rect, rotate)
      .filter(({ width, height }) => width <= room.width && height <= room.height)
      .map(({ width, height, rotated }) => ({ room, rotated, box: { x: room.x, y: room.y, width, height } })),
  );
}

function fitScore(rule: string, room: Box, box: Box): number[] {
  const area = room.width * room.height - box.width * box.height;
  const [short, long] = [room.width - box.width, room.height - box.height].sort((a, b) => a - b);
  const worst = (value: number) => [area === 0 ? -1e15 : -value, 0];
  const scores = { baf: [area, short], bssf: [short, long], blsf: [long, short], bl: [bottom(box), box.x] };
  return { ...scores, waf: worst(area), wssf: worst(short), wlsf: worst(long) }[rule];
}

function maxRects(bin: Box, rotate: boolean, rule: string): PlainBin {
  let free = [bin];
  const placed: Box[] = [];
  function contact(box: Box) {
    const walls = [box.x === 0, right(box) === bin.width].filter(Boolean).length * box.height;
    const floors = [box.y === 0, bottom(box) === bin.height].filter(Boolean).length * box.width;
    const shared = placed
      .map((other) => overlap(box, other))
      .map(([x, y]) => (Math.min(x, y) === 0 ? x + y : 0));
    return shared.reduce((a, b) => a + b, walls + floors);
  }
  function take(box: Box) {
    placed.push(box);
    const pieces = free.flatMap((room) =>
      Math.min(...overlap(room, box)) <= 0
        ? [room]
        : [
            { ...room, width: box.x - room.x },
            { ...room, height: box.y - room.y },
            { ...room, x: right(box), width: right(room) - right(box) },
            { ...room, y: bottom(box), height: bottom(room) - bottom(box) },
          ].filter(isReal),
    );
    free = pieces.filter(
      (a, i) => !pieces.some((b, j) => i !== j && contains(b, a) && (j < i || !contains(a, b))),
    );
  }
  return (rect) =>
    corners(free, rect, rotate).map(({ room, box, rotated }) => ({
      score: rule === 'cp' ? [-contact(box)] : fitScore(rule, room, box),
      box,
      rotated,
      take: () => take(box),
    }));
}

function guillotine(rotate: boolean, rule: string, split: string, merges: boolean) {
  let free: Box[] = [];
  function release(box: Box) {
    if (!isReal(box)) return;
    const sharesSide = (other: Box) =>
      (other.x === box.x && other.width === box.width && overlap(box, other)[1] === 0) ||
      (other.y === box.y && other.height === box.height && overlap(box, other)[0] === 0);
    const [mate] = merges ? free.filter(sharesSide).sort((a, b) => a.y - b.y || a.x - b.x) : [];
    if (!mate) return void free.push(box);
    free = free.filter((other) => other !== mate);
    const [x, y] = [Math.min(box.x, mate.x), Math.min(box.y, mate.y)];
    release({
      x,
      y,
      width: Math.max(right(box), right(mate)) - x,
      height: Math.max(bottom(box), bottom(mate)) - y,
    });
  }
  function take(room: Box, box: Box) {
    const [dw, dh] = [room.width - box.width, room.height - box.height];
    const rules = { sas: room.width < room.height, slas: dw < dh, minas: box.width * dh > dw * box.height };
    const horizontal = { ...rules, las: !rules.sas, llas: !rules.slas, maxas: !rules.minas }[split];
    free = free.filter((other) => other !== room);
    release({ x: box.x, y: bottom(box), width: horizontal ? room.width : box.width, height: dh });
    release({ x: right(box), y: box.y, width: dw, height: horizontal ? box.height : room.height });
  }
  const choices: PlainBin = (rect) =>
    corners(free, rect, rotate).map(({ room, box, rotated }) => ({
      score: [0, ...fitScore(rule, room, box)],
      box,
      rotated,
      take: () => take(room, box),
    }));
  return { release, choices };
}

function skyline(bin: Box, rotate: boolean, rule: string, keepsWaste: boolean): PlainBin {
  const columns = Array(bin.width).fill(0);
  const wasteMap = guillotine(rotate, 'bssf', 'maxas', true);
  const starts = () => [...columns.keys()].filter((x) => columns[x] !== columns[x - 1]);
  function take(box: Box) {
    const edges = [...starts().filter((x) => x >= box.x && x < right(box)), right(box)];
    for (const [i, x] of keepsWaste ? edges.slice(0, -1).entries() : []) {
      wasteMap.release({ x, y: columns[x], width: edges[i + 1] - x, height: box.y - columns[x] });
    }
    columns.fill(bottom(box), box.x, right(box));
  }
  return (rect) => [
    ...wasteMap.choices(rect),
    ...starts().flatMap((x) =>
      ways(rect, rotate).flatMap(({ width, height, rotated }) => {
        const under = columns.slice(x, x + width);
        const box = { x, y: Math.max(...under), width, height };
        const waste = under.reduce((sum, level) => sum + box.y - level, 0);
        const score = rule === 'bl' ? [1, bottom(box), x] : [1, waste, bottom(box)];
        return contains(bin, box) ? [{ score, box, rotated, take: () => take(box) }] : [];
      }),
    ),
  ];
}

/** The shelves have no fast path of their own. This leaves out those of the bin choice and of GLOBAL. */
function shelf(bin: Box, rotate: boolean, heuristic: Heuristic): PlainBin {
  const packer = binOpener(heuristic, bin)();
  return (rect) => {
    const spot = new Spot();
    packer.find(rect.width, rect.height, rotate && rect.width !== rect.height, spot);
    const { width, height, rotated } = ways(rect, true)[Number(spot.turned)];
    const box = { x: spot.x, y: spot.y, width, height };
    const take = () => packer.place(width, height, spot, 1);
    return spot.found ? [{ score: [spot.tier, spot.primary, spot.secondary], box, rotated, take }] : [];
  };
}

function openBin(heuristic: Heuristic, bin: Box, rotate: boolean): PlainBin {
  const [family, rule, third, fourth] = heuristic.split('-');
  if (family === 'maxrects') return maxRects(bin, rotate, rule);
  if (family === 'skyline') return skyline(bin, rotate, rule, third === 'wm');
  if (family === 'shelf') return shelf(bin, rotate, heuristic);
  const { release, choices } = guillotine(rotate, rule, third, fourth === 'rm');
  release(bin);
  return choices;
}

const least = <T>(list: T[], keyOf: (value: T) => number[]) =>
  list.toSorted((a, b) => compare(keyOf(a), keyOf(b)))[0];

/** For the sorts `none` and `global`. */
export function packPlainly(rects: Size[], variant: Variant, size: Size, rotate: boolean): Placement[][] {
  const bins: { choicesFor: PlainBin; placements: Placement[] }[] = [];
  const waiting = [...rects.keys()];
  const isGlobal = variant.sort === 'global';
  const twin = (index: number) =>
    rects.findIndex((rect) => rect.width === rects[index].width && rect.height === rects[index].height);
  while (waiting.length > 0) {
    const offers = (variant.binChoice === 'bnf' ? bins.slice(-1) : bins).flatMap((bin, number) =>
      (isGlobal ? waiting : waiting.slice(0, 1)).flatMap((index) => {
        const choice = least(bin.choicesFor(rects[index]), ({ score, box, rotated }) => [
          ...score,
          box.y,
          box.x,
          +rotated,
        ]);
        return choice ? [{ bin, number, index, ...choice }] : [];
      }),
    );
    if (offers.length === 0) {
      bins.push({ choicesFor: openBin(variant.heuristic, { x: 0, y: 0, ...size }, rotate), placements: [] });
      continue;
    }
    const offer = least(offers, ({ score, number, box, index }) => {
      if (isGlobal) return [...score, -box.width * box.height, twin(index)];
      return { bbf: score, bwf: score.map((value) => -value) }[variant.binChoice] ?? [number];
    });
    offer.take();
    offer.bin.placements.push({ index: offer.index, x: offer.box.x, y: offer.box.y, rotated: offer.rotated });
    waiting.splice(waiting.indexOf(offer.index), 1);
  }
  return bins.map(({ placements }) => placements);
}
