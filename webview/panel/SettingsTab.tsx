import type { ComponentChildren } from 'preact';
import { Icon } from '../controls/buttons';
import { CheckField, NumberField, SelectField } from '../controls/fields';
import { edit, useOptionText } from '../settings';
import { state, toggled, updateView, useStore } from '../store';
import { BIN_CHOICE_CHOICES } from '../variantNames';

function Group({ name, children }: { name: string; children: ComponentChildren }) {
  const open = useStore((now) => now.view.openGroups.includes(name));
  const onToggle = (event: Event) => {
    updateView({
      openGroups: toggled(state.view.openGroups, name, (event.currentTarget as HTMLDetailsElement).open),
    });
  };
  return (
    <details open={open} onToggle={onToggle}>
      <summary>
        <Icon name={open ? 'chevron-down' : 'chevron-right'} />
        {name}
      </summary>
      <div class="group">{children}</div>
    </details>
  );
}

/** Of a list of formats, this changes the first and keeps the rest. */
function FormatField() {
  const [first, ...others] = useOptionText('format').split(', ');
  const path = others.length > 0 ? ['format', 0] : ['format'];
  return (
    <>
      <SelectField
        option="format"
        label="Format"
        value={first}
        onChange={(value) => edit([{ path, value }])}
      />
      {others.length > 0 && <p class="hint">Also written: {others.join(', ')}</p>}
    </>
  );
}

export function SettingsTab() {
  const editable = useStore((now) => now.status?.editable);
  const hasQuality = ['webp', 'jpeg'].includes(useOptionText('image'));
  return (
    <fieldset class="settings" aria-label="More settings" disabled={!editable}>
      <Group name="Export">
        <FormatField />
        <SelectField option="image" label="Image" />
        {hasQuality && <NumberField option="quality" label="Quality" placeholder="default" />}
        <SelectField option="alpha" label="Alpha" />
        <CheckField option="typescript" label="Write names as TypeScript" />
      </Group>
      <Group name="Spacing and trim">
        <NumberField option="padding" label="Padding" />
        <NumberField option="border" label="Border" />
        <NumberField option="extrude" label="Extrusion" />
        <NumberField option="trimThreshold" label="Trim threshold" />
        <CheckField option="trim" label="Trim clear margins" />
        <CheckField option="rotate" label="Allow rotation" />
        <CheckField option="dedupe" label="Share duplicates" />
      </Group>
      <Group name="Page rules">
        <CheckField option="shrink" label="Shrink pages to fit" />
        <CheckField option="powerOfTwo" label="Power of two" />
        <CheckField option="square" label="Square" />
        <NumberField option="multipleOf" label="Multiple of" />
        <NumberField option="maxAspect" label="Max aspect" step="any" />
        <NumberField option="maxPages" label="Max pages" placeholder="no limit" />
      </Group>
      <Group name="Search">
        <SelectField option="effort" label="Effort" />
        <SelectField option="binChoice" label="Bin choice" choices={BIN_CHOICE_CHOICES} />
        <CheckField option="keepLayout" label="Keep sprites in place" />
      </Group>
    </fieldset>
  );
}
