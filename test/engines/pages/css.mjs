/* global document, getComputedStyle, Image */
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

export async function draw({ scene }) {
  // The reset that most sites have.
  document.head.append(element('style', { textContent: '* { box-sizing: border-box }' }));
  await new Promise((onload, onerror) => {
    document.head.append(element('link', { rel: 'stylesheet', href: '/atlas/game.css', onload, onerror }));
  });
  const sizes = {};
  for (const { name, x, y } of scene) {
    const sprite = element('span', { className: `game-${name.replace(/[ /]/g, '-')}` });
    sprite.style.cssText = `position: absolute; left: ${x}px; top: ${y}px`;
    document.body.append(sprite);
    const { width, height } = sprite.getBoundingClientRect();
    sizes[name] = [width, height];
    const src = /^url\("(.*)"\)$/.exec(getComputedStyle(sprite).backgroundImage)[1];
    await Object.assign(new Image(), { src }).decode();
  }
  return sizes;
}
