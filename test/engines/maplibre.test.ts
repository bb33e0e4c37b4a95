import assert from 'node:assert/strict';
import { packSpecimens } from '../support/specimens';
import { show } from './support/stage';

describe('MapLibre', () => {
  for (const [density, stem] of [
    [1, 'game'],
    [2, 'game@2x'],
  ] as const) {
    it(`draws its icons on a ${density}x screen`, async () => {
      const { folder } = await packSpecimens({ format: ['json-hash', 'maplibre'] });
      const { result, requested } = await show({ page: 'maplibre', folder, density });
      assert.deepEqual(requested.sort(), [`${stem}.json`, `${stem}.png`]);
      assert.deepEqual(result, {
        pixelRatio: density,
        stretchX: [[3 * density, 9 * density]],
        stretchY: [[4 * density, 10 * density]],
      });
    });
  }
});
