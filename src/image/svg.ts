import { unpremultiply } from './alpha';
import { svgRenderer } from './codecs';
import { damaged, ImageError } from './errors';
import { checkSides } from './header';
import type { Pixels } from './pixels';

/** What the drawing holds that is not drawn. The renderer has no fonts, files or network, on any machine. */
export function undrawnParts(svg: Buffer): string | undefined {
  const text = svg.toString('utf8');
  if (/<text[\s>]/.test(text)) return 'has text, which is not drawn. Convert the text to paths.';
  if (/<(image|use)\s[^<>]{0,2000}?href\s*=\s*["'](?!data:|#)/.test(text)) {
    return 'links to another file, which is not read. Embed it in the drawing.';
  }
}

export async function drawSvg(svg: Uint8Array, scale: number): Promise<Pixels> {
  const Resvg = await svgRenderer();
  let drawing, image;
  try {
    drawing = new Resvg(svg, { fitTo: { mode: 'zoom', value: scale }, font: { fontBuffers: [] } });
    const { width, height } = drawing;
    checkSides(width, height, scale);
    // The renderer refuses a side that rounds to nothing.
    if (Math.min(width, height) * scale < 0.5) return await drawSvg(svg, 0.501 / Math.min(width, height));
    image = drawing.render();
    const pixels = { width: image.width, height: image.height, data: image.pixels };
    unpremultiply(pixels);
    return pixels;
  } catch (error) {
    throw error instanceof ImageError ? error : damaged('SVG');
  } finally {
    image?.free();
    drawing?.free();
  }
}
