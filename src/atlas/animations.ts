import type { AnimationDescription } from '../formats/description';
import { DEFAULT_FPS, type Settings } from '../manifest/options';
import type { Finding } from '../manifest/problem';
import { listOf } from '../manifest/settings';
import { compareNatural } from './naturalOrder';
import { nameMatcher, noSuchSprite } from './rules';
import type { SourceFile } from './sources/find';

type Named = Pick<SourceFile, 'name' | 'stem'>;

/** `walk_1`, `walk-02`, `walk3`, `walk (4)` and `walk/5` all belong to `walk`. */
const FRAME_NUMBER = /[-_ ./]?(?:(?<!\d)(\d+)|\((\d+)\))$/;

function numberedSequences(sprites: readonly Named[]): Map<string, string[]> {
  const sequences = new Map<string, { name: string; number: string }[]>();
  for (const { name, stem } of sprites) {
    const match = FRAME_NUMBER.exec(stem);
    if (!match || match.index === 0) continue;
    const base = stem.slice(0, match.index);
    if (!sequences.has(base)) sequences.set(base, []);
    sequences.get(base)?.push({ name, number: match[1] ?? match[2] });
  }
  return new Map(
    Array.from(sequences, ([base, frames]) => [
      base,
      frames.sort((a, b) => compareNatural(a.number, b.number)).map(({ name }) => name),
    ]),
  );
}

/** `sprites` are in natural name order, and so are the animations. */
export function findAnimations(setting: Settings['animations'], sprites: readonly Named[]) {
  const animations: AnimationDescription[] = [];
  const findings: Finding[] = [];
  const numbered = setting === false ? new Map<string, string[]>() : numberedSequences(sprites);

  if (typeof setting !== 'object') {
    for (const [name, frames] of numbered)
      if (frames.length > 1) animations.push({ name, frames, fps: DEFAULT_FPS });
  } else if (sprites.length > 0) {
    const names = sprites.map(({ name }) => name);
    const lookUp = nameMatcher(names);
    const report = (message: string, ...path: (string | number)[]) =>
      findings.push({ severity: 'error', code: 'missing-frames', message, path: ['animations', ...path] });
    for (const [name, { frames: patterns, fps = DEFAULT_FPS }] of Object.entries(setting)) {
      const frames =
        patterns === undefined
          ? numbered.get(name.normalize('NFC'))
          : listOf(patterns).flatMap((pattern, at) => {
              const { indices } = lookUp(pattern);
              if (indices.length === 0) report(noSuchSprite(pattern, names), name, 'frames', at);
              return indices.map((index) => names[index]);
            });
      if (frames) animations.push({ name, frames, fps });
      else
        report(
          `No sprites are named like ${JSON.stringify(`${name}_1`)}. List the animation’s "frames".`,
          name,
        );
    }
  }
  return { animations: animations.sort((a, b) => compareNatural(a.name, b.name)), findings };
}
