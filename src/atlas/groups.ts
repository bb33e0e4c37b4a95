import type { AnimationDescription } from '../formats/description';
import type { Sprite } from './load';

/** Sets of names that are joined when they have a member in common. */
export class Unions {
  private readonly parents = new Map<string, string>();

  rootOf(name: string): string {
    let root = name;
    for (let parent = this.parents.get(root); parent !== undefined; parent = this.parents.get(root))
      root = parent;
    if (root !== name) this.parents.set(name, root);
    return root;
  }

  /** The first keeps its name. */
  join(first: string, second: string): void {
    const [kept, joined] = [this.rootOf(first), this.rootOf(second)];
    if (kept !== joined) this.parents.set(joined, kept);
  }
}

/** Each sprite's group, as words for a message. A sprite in two groups or animations joins them. */
export function groupsOf(
  sprites: readonly Sprite[],
  animations: readonly AnimationDescription[],
): (string | undefined)[] {
  const unions = new Unions();
  const byName = new Map<string, string>();
  for (const { source, rule } of sprites) {
    if (rule.group !== undefined) byName.set(source.name, `group ${JSON.stringify(rule.group)}`);
  }
  for (const { name, frames } of animations) {
    const group = `animation ${JSON.stringify(name)}`;
    for (const frame of frames) {
      const earlier = byName.get(frame);
      if (earlier === undefined) byName.set(frame, group);
      else unions.join(earlier, group);
    }
  }
  return sprites.map(({ source }) => {
    const group = byName.get(source.name);
    return group && unions.rootOf(group);
  });
}
