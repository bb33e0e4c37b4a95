import type { ComponentChildren } from 'preact';
import type { CatalogSprite } from '../src/engine/messages';
import type { Scene } from './scene';
import { size } from './wording';

const DUPLICATES_NAMED = 3;

export function Fact({ name, children }: { name: string; children: ComponentChildren }) {
  return (
    <>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </>
  );
}

export function SpriteFacts(props: { scene: Scene; sprite: CatalogSprite; children?: ComponentChildren }) {
  const { scene, sprite } = props;
  const image = scene.catalog.images[sprite.image];
  const frame = scene.frames[sprite.image];
  const source = { width: sprite.sourceWidth, height: sprite.sourceHeight };
  const trimmed = image.width < source.width || image.height < source.height;
  const duplicates = scene.catalog.sharers[sprite.image].filter((other) => other !== sprite);
  const names = duplicates.slice(0, DUPLICATES_NAMED).map(({ name }) => name);
  if (duplicates.length > names.length) names.push(`${duplicates.length - names.length} more`);

  return (
    <dl class="facts">
      <Fact name="Source">{size(source)}</Fact>
      <Fact name="Trimmed">{trimmed ? size(image) : 'no'}</Fact>
      <Fact name="Place">
        {frame
          ? `${frame.x}, ${frame.y}${scene.pages.length > 1 ? ` on page ${frame.page + 1}` : ''}`
          : 'none'}
      </Fact>
      {frame?.rotated && (
        <Fact name="Rotated">90° {scene.layout.rotation === 'cw' ? 'clockwise' : 'anticlockwise'}</Fact>
      )}
      {names.length > 0 && <Fact name="Same as">{names.join(', ')}</Fact>}
      {props.children}
    </dl>
  );
}
