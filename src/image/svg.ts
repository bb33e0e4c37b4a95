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

function unpremultiply(data: Uint8Array): void {
  for (let at = 0; at < data.length; at += 4) {
    const alpha = data[at + 3];
    if (alpha === 0 || alpha === 255) continue;
    for (let channel = at; channel < at + 3; channel++) {
      data[channel] = Math.min(255, Math.round((data[channel] * 255) / alpha));
    }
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
    const data = image.pixels;
    unpremultiply(data);
    return { width: image.width, height: image.height, data };
  } catch (error) {
    throw error instanceof ImageError ? error : damaged('SVG');
  } finally {
    image?.free();
    drawing?.free();
  }
}
