import { useLayoutEffect, useRef } from 'preact/hooks';
import type { CatalogSprite } from '../../src/engine/messages';
import type { Size } from '../../src/packing/types';
import { pixelsOf } from '../pixels';
import type { IndexedCatalog } from '../scene';
import { useStore } from '../store';

/** The zoom at which `content` fills `room`: a whole number where it enlarges much, to keep pixels even. */
export function zoomToFit(content: Size, room: Size): number {
  const zoom = Math.max(0, Math.min(room.width / content.width, room.height / content.height));
  return zoom >= 2 ? Math.floor(zoom) : zoom;
}

export function sourceSize({ sourceWidth, sourceHeight }: CatalogSprite): Size {
  return { width: sourceWidth, height: sourceHeight };
}

/** A sprite as a game draws it: upright, with its trimmed margins put back. */
export function SpriteImage({
  catalog,
  sprite,
  zoom,
}: {
  catalog: IndexedCatalog;
  sprite: CatalogSprite;
  zoom: number;
}) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const pixels = useStore(() => pixelsOf(catalog.images[sprite.image].key));
  const scale = zoom * devicePixelRatio;
  const width = Math.max(1, Math.round(sprite.sourceWidth * scale));
  const height = Math.max(1, Math.round(sprite.sourceHeight * scale));

  useLayoutEffect(() => {
    const context = canvas.current!.getContext('2d')!;
    context.reset();
    if (!pixels) return;
    context.scale(scale, scale);
    context.imageSmoothingEnabled = scale < 2 && scale !== 1;
    context.imageSmoothingQuality = 'high';
    const { sheet, x, y, width: across, height: down } = pixels;
    context.drawImage(sheet, x, y, across, down, sprite.offsetX, sprite.offsetY, across, down);
  }, [pixels, sprite, scale]);

  const style = { width: `${width / devicePixelRatio}px`, height: `${height / devicePixelRatio}px` };
  return <canvas ref={canvas} aria-hidden="true" {...{ width, height, style }} />;
}

const THUMBNAIL = { width: 20, height: 20 };

export function Thumbnail({ catalog, sprite }: { catalog: IndexedCatalog; sprite: CatalogSprite }) {
  return (
    <span class="thumbnail">
      <SpriteImage catalog={catalog} sprite={sprite} zoom={zoomToFit(sourceSize(sprite), THUMBNAIL)} />
    </span>
  );
}
