import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { crop } from '../../../src/image/pixels';
import { fromPng, pattern } from '../../support/images';
import { codes, Sandbox } from '../../support/sandbox';

function startEngine() {
  const execArgv = ['--require', path.join(__dirname, '../../support/heapProbe.cjs'), '--expose-gc'];
  const child = fork(path.join(__dirname, '../../../dist/engine.js'), {
    serialization: 'advanced',
    execArgv,
  });
  let ids = 0;
  const ask = (type, input, onUpdate?) =>
    new Promise<never>((resolve) => {
      const id = ++ids;
      const updates = [];
      const listen = (message) => {
        if (message.id !== id) return;
        if (message.type !== 'update')
          return (child.off('message', listen), resolve({ ...message, updates } as never));
        updates.push(message.update);
        onUpdate?.(message.update, () => child.send({ type: 'cancel', id }));
      };
      child.on('message', listen).send({ type, id, input });
    });
  return { child, ask };
}

describe('the engine', () => {
  const sprites = Object.fromEntries(
    Array.from({ length: 120 }, (_, nth) => [
      `sprites/s${nth}x.png`,
      pattern(5 + ((nth * 7) % 37), 4 + ((nth * 13) % 41), nth),
    ]),
  );
  let engine, project;
  const textOf = (settings = {}) => ({
    manifestPath: project.path('game.atlas.json'),
    text: JSON.stringify({ sources: 'sprites', ...settings }),
  });
  before(() => (project = new Sandbox(sprites, { effort: 'normal' })));
  beforeEach(() => (engine = startEngine()));
  afterEach(() => engine.child.kill());

  it('previews unsaved text with placements alone, and serves names and pixels by key', async () => {
    const { result } = await engine.ask('preview', textOf({ heuristic: 'skyline-bl', effort: 'fast' }));
    const { catalogKey, layoutKey, pages } = result.layout;
    assert.deepEqual([project.list(), pages[0].placements.length], [[], 4 * 120]);

    const catalog = JSON.parse(
      gunzipSync((await engine.ask('catalog', { catalogKey })).result.gzip).toString(),
    );
    const { key } = catalog.images[catalog.sprites[7].image];
    const [{ sheet }] = (await engine.ask('pixels', { catalogKey, keys: [key] })).updates;
    assert.deepEqual(crop(fromPng(sheet.png), sheet.images[0]), sprites['sprites/s7x.png']);

    const { regions } = (await engine.ask('replay', { layoutKey, page: 0, step: 3 })).result;
    assert.deepEqual([...new Set(regions.map(({ kind }) => kind))], ['skyline']);
    assert.equal(
      (await engine.ask('preview', textOf({ padding: 9, effort: 'fast' }))).result.layout.catalogKey,
      catalogKey,
    );
  });

  it('shows a first layout early, and builds the final one, as the command line does', async () => {
    const { result, updates } = await engine.ask('preview', textOf());
    assert.ok(updates.find(({ layout }) => layout).layout.summary.fill < result.layout.summary.fill);
    const built = await engine.ask('build', {
      manifestPath: project.path('game.atlas.json'),
      within: [project.root],
    });
    assert.deepEqual(built.result.atlases, [result.layout.summary]);
    assert.equal(project.cli('check').status, 0);
  });

  it('cancels a search, and goes on serving', async () => {
    const cancelled = await engine.ask(
      'preview',
      textOf({ effort: 'best' }),
      ({ layout }, cancel) => layout && cancel(),
    );
    assert.equal(cancelled.type, 'cancelled');
    assert.deepEqual(codes((await engine.ask('preview', textOf({ padding: -1 }))).result), ['invalid-value']);
    assert.equal((await engine.ask('unpack', { atlasPath: project.path('none.json') })).type, 'failed');
  });

  it('keeps its memory flat over hundreds of edits', async () => {
    let edits = 0;
    const heapAfter = async (count) => {
      for (const end = edits + count; edits < end; edits++) {
        const settings = {
          heuristic: 'shelf-ff',
          sort: 'desca',
          binChoice: 'bff',
          shrink: false,
          binWidth: 500 + edits,
        };
        await engine.ask(
          'preview',
          textOf({ ...settings, sprites: { s1x: { pivot: { x: edits / 1000, y: 0 } } } }),
        );
      }
      return (await engine.ask('heap', {})).bytes;
    };
    const settled = await heapAfter(150);
    const growth = (await heapAfter(250)) - settled;
    assert.ok(growth < 1.5e6, `grew by ${growth} bytes`);
  });

  it('ends with its host, even in a search', async () => {
    void engine.ask(
      'preview',
      textOf({ effort: 'best' }),
      ({ layout }) => layout && engine.child.connected && engine.child.disconnect(),
    );
    assert.deepEqual(await once(engine.child, 'exit'), [0, null]);
  });
});
