/** One style sheet for all scales. The smallest has a pixel for each CSS pixel; the others serve denser screens. */
import { marginsOf, spritesOf } from '../description';
import type { Sheet, SpriteDescription } from '../description';
import { MARK } from '../files';
import type { Format } from '../format';
import { escapeCssIdentifier, escapeUrl, lines, rounded } from '../text';

/** A `class` attribute is split at white space. */
const classPart = (name: string) => name.replace(/[\s/]/g, '-');

function rule(sprite: SpriteDescription, sheet: Sheet, density: number): string {
  const lengths = (...values: number[]) =>
    values.map((value) => (value === 0 ? '0' : `${rounded(value / density)}px`)).join(' ');
  const page = sheet.pages[sprite.page];
  const { top, right, bottom, left } = marginsOf(sprite);
  const placement = `${lengths(-sprite.x, -sprite.y)} / ${lengths(page.width, page.height)}`;
  const declarations = [
    'display: inline-block',
    'box-sizing: content-box',
    `width: ${lengths(sprite.width)}`,
    `height: ${lengths(sprite.height)}`,
    // Padding gives back what was trimmed, and `content-box` keeps the neighbours out of it.
    `padding: ${sprite.trimmed ? lengths(top, right, bottom, left) : 0}`,
    `background: url("${escapeUrl(page.image)}") ${placement} no-repeat content-box`,
    ...(sheet.pixelArt ? ['image-rendering: pixelated'] : []),
  ];
  return `.${escapeCssIdentifier(classPart(`${sheet.name}-${sprite.name}`))} { ${declarations.join('; ')}; }`;
}

function styleSheet(sheets: readonly Sheet[]): string {
  const ascending = [...sheets].sort((a, b) => a.scale - b.scale);
  const densities = ascending.map(({ scale }) => scale / ascending[0].scale);
  const blocks = ascending.flatMap((sheet, i) => {
    const rules = spritesOf(sheet).map((sprite) => rule(sprite, sheet, densities[i]));
    if (i === 0) return rules;
    // A sheet takes over as soon as the one before it would have to be stretched.
    const query = `@media (min-resolution: ${rounded(densities[i - 1] + 0.01)}dppx)`;
    return ['', `${query} {`, ...rules.map((text) => `  ${text}`), '}'];
  });
  return lines(['@charset "UTF-8";', `/* ${MARK} */`, ...blocks]);
}

export const css: Format = {
  title: 'CSS',
  extension: 'css',
  capabilities: {
    rotation: false,
    trim: true,
    pages: 'one file',
    pivots: false,
    nineSlices: false,
    animations: false,
    scales: 'recorded',
    premultiplied: false,
  },
  names: { text: 'A name becomes a class, with `-` for each space and `/`.', key: classPart },
  write: (sheets, context) => [{ path: context.path({ ...sheets[0], scale: 1 }), text: styleSheet(sheets) }],
};
