import { Checkbox, NumberField, Select, SelectField } from '../controls/fields';
import { setOptions, useOptionText } from '../settings';
import { useStore } from '../store';
import {
  extraOf,
  heuristicChoices,
  heuristicName,
  parseHeuristic,
  SORT_CHOICES,
  SPLIT_CHOICES,
  variantLabel,
  type HeuristicParts,
} from '../variantNames';

const PRESETS = [256, 512, 1024, 2048, 4096, 8192].map((side) => ({ value: `${side}`, title: `${side}²` }));

function AutoChoice() {
  const summary = useStore(({ scene, status }) => status?.layoutIsCurrent && scene?.layout.summary);
  const searching = useStore((now) => now.status?.packing === 'running');
  if (searching || !summary) return <p class="hint">{searching && 'Searching…'}</p>;
  const text = summary.variant
    ? `Auto chose ${variantLabel(summary.variant)}`
    : 'Auto chose a layout from its own search';
  return (
    <p class="hint" title={text}>
      {text}
    </p>
  );
}

/** What the family leaves to choose, beyond its rule. */
function FamilyOptions({ parts }: { parts: HeuristicParts }) {
  const extra = extraOf(parts);
  const change = (changes: Partial<HeuristicParts>) =>
    setOptions({ heuristic: heuristicName({ ...parts, ...changes }) });
  return (
    <>
      {parts.split && (
        <Select
          label="Split rule"
          value={parts.split}
          choices={SPLIT_CHOICES}
          onChange={(split) => change({ split })}
        />
      )}
      {extra && (
        <Checkbox label={extra.title} checked={parts.extra} onChange={(on) => change({ extra: on })} />
      )}
    </>
  );
}

export function MainControls() {
  const parts = parseHeuristic(useOptionText('heuristic'));
  const sort = useOptionText('sort');
  const width = useOptionText('binWidth');
  const height = useOptionText('binHeight');
  const editable = useStore((now) => now.status?.editable);
  const preset = PRESETS.find(({ value }) => value === width && value === height);

  return (
    <fieldset class="main-controls" aria-label="Packing" disabled={!editable}>
      <SelectField
        option="heuristic"
        label="Heuristic"
        value={heuristicName(parts)}
        choices={heuristicChoices(parts)}
      />
      <div class="family">
        {extraOf(parts) ? (
          <FamilyOptions parts={parts} />
        ) : (
          (parts.family === 'auto' || sort === 'auto') && <AutoChoice />
        )}
      </div>
      <SelectField option="sort" label="Sort order" choices={SORT_CHOICES} />
      <div class="bin-size">
        <NumberField option="binWidth" label="Bin width" />
        <NumberField option="binHeight" label="Bin height" />
        <Select
          label="Size preset"
          value={preset?.value ?? 'Custom'}
          choices={PRESETS}
          onChange={(side) => setOptions({ binWidth: Number(side), binHeight: Number(side) })}
        />
      </div>
    </fieldset>
  );
}
