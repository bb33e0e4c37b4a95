import { useMemo } from 'preact/hooks';
import type { CatalogSprite } from '../../src/engine/messages';
import { sourceSize, Thumbnail } from '../controls/SpriteImage';
import { VirtualList } from '../controls/VirtualList';
import { send } from '../host';
import type { Scene } from '../scene';
import { updateView, useStore } from '../store';
import { count, size } from '../wording';
import { SpriteInspector } from './SpriteInspector';

/** Every word must occur, in any order and any case. */
function matching(sprites: CatalogSprite[], search: string): CatalogSprite[] {
  const words = search.normalize().toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return sprites;
  return sprites.filter(({ name }) => {
    const lower = name.toLowerCase();
    return words.every((word) => lower.includes(word));
  });
}

export function SpritesTab({ scene }: { scene: Scene }) {
  const { catalog } = scene;
  const search = useStore((now) => now.view.search);
  const selected = catalog.byName.get(useStore((now) => now.view.selected) ?? '');
  const sprites = useMemo(() => matching(catalog.sprites, search), [catalog, search]);
  const cursor = useMemo(() => (selected ? sprites.indexOf(selected) : -1), [sprites, selected]);
  const select = (sprite?: CatalogSprite) => updateView({ selected: sprite?.name });
  const open = ({ file }: CatalogSprite) => send({ type: 'openSprite', file });

  return (
    <div class="master-detail">
      <div class="master">
        <input
          type="search"
          aria-label="Search sprites"
          placeholder={`Search ${count(catalog.sprites.length, 'sprite')}`}
          value={search}
          onInput={({ currentTarget }) => updateView({ search: currentTarget.value })}
          onKeyDown={(event) => {
            if (event.key === 'Enter') select(sprites[0]);
            // Left to VS Code, undo would change the manifest rather than this field.
            if ((event.ctrlKey || event.metaKey) && /^[zy]$/i.test(event.key)) event.stopPropagation();
          }}
        />
        {sprites.length === 0 && (
          <p class="hint padded" role="status">
            No sprite has that name.
          </p>
        )}
        <VirtualList
          label="Sprites"
          items={sprites}
          rowHeight={24}
          cursor={cursor}
          onMove={select}
          onClick={select}
          onEnter={open}
          onDoubleClick={open}
          row={(sprite) => (
            <>
              <Thumbnail catalog={catalog} sprite={sprite} />
              <span class="name" title={sprite.name}>
                {sprite.name}
              </span>
              <span class="figure">{size(sourceSize(sprite))}</span>
            </>
          )}
        />
      </div>
      <div class="detail">
        {selected ? (
          <SpriteInspector key={selected.name} scene={scene} sprite={selected} />
        ) : (
          <p class="hint padded">Select a sprite to set its pivot and nine-slice.</p>
        )}
      </div>
    </div>
  );
}
