import type { AtlasSummary } from '../src/atlas/report';
import type { DiskStatus } from '../src/extension/preview/protocol';
import { Icon } from './controls/buttons';
import { send } from './host';
import { shownScene, useStore } from './store';
import { bytes, count, percent, size, whole } from './wording';

interface Change {
  text: string;
  better: boolean;
}

/** Nothing where the difference rounds to nothing. */
function change(
  difference: number,
  moreIsBetter: boolean,
  format: (amount: number) => string,
): Change | undefined {
  const text = format(Math.abs(difference));
  if (parseFloat(text) === 0) return undefined;
  return { text: `${difference > 0 ? '+' : '−'}${text}`, better: difference > 0 === moreIsBetter };
}

function Figure({
  name,
  value,
  title,
  change,
}: {
  name: string;
  value: string;
  title?: string;
  change?: Change;
}) {
  return (
    <div title={title}>
      <dt>
        {name}
        {change && (
          <span
            class={change.better ? 'change better' : 'change worse'}
            title="Against the atlas before the last change"
          >
            {change.text}
          </span>
        )}
      </dt>
      <dd>{value}</dd>
    </div>
  );
}

function Figures({ now, before = now }: { now: AtlasSummary; before?: AtlasSummary }) {
  const { pages } = now;
  const largest = pages.reduce((a, b) => (b.width * b.height > a.width * a.height ? b : a));
  const alike = pages.every((page) => size(page) === size(largest));
  return (
    <>
      <Figure
        name="Pages"
        value={whole(pages.length)}
        change={change(pages.length - before.pages.length, false, whole)}
      />
      <Figure name={alike ? 'Size' : 'Largest'} value={size(largest)} />
      <Figure
        name="Fill"
        value={percent(now.fill)}
        title="The share of the pages that the sprites and their padding take"
        change={change(now.fill - before.fill, true, (amount) => (amount * 100).toFixed(1))}
      />
      <Figure name="Sprites" value={whole(now.sprites)} />
      <Figure
        name="Shared"
        value={whole(now.duplicates)}
        title="Duplicates that share another sprite’s pixels"
      />
      <Figure
        name="GPU"
        value={bytes(now.gpuBytes)}
        title="The memory that the pages take as RGBA textures"
        change={change(now.gpuBytes - before.gpuBytes, false, bytes)}
      />
    </>
  );
}

const DISK: Record<DiskStatus, { icon: string; text: string; action?: string }> = {
  unknown: { icon: 'circle-large-outline', text: 'Files not checked yet', action: 'Build' },
  checking: { icon: 'loading', text: 'Checking the files…' },
  building: { icon: 'loading', text: 'Building…' },
  current: { icon: 'check', text: 'Files up to date' },
  stale: { icon: 'circle-filled', text: 'Files out of date', action: 'Build' },
  unsaved: { icon: 'circle-filled', text: 'Unsaved changes', action: 'Save and Build' },
  failed: { icon: 'error', text: 'Files not built', action: 'Build' },
  restricted: { icon: 'shield', text: 'Restricted Mode: nothing is written' },
};

function Files() {
  const disk = useStore(({ status }) => (status?.foreign ? undefined : status?.disk));
  const advice = useStore(({ status }) =>
    status?.problems[0]?.severity === 'error' ? 0 : status?.problemCount,
  );
  const worst = useStore(({ status }) => status?.problems[0]);
  if (!disk) return <div class="files" />;
  const { icon, text, action } = DISK[disk];
  return (
    <div class="files">
      {worst && !!advice && (
        <button
          class={`tool ${worst.severity}`}
          title={worst.message}
          aria-label={`Show ${count(advice, 'problem')}`}
          onClick={() => send({ type: 'showProblems' })}
        >
          <Icon name={worst.severity === 'warning' ? 'warning' : 'info'} />
          {whole(advice)}
        </button>
      )}
      <span class={`disk ${disk}`} role="status">
        <Icon name={icon} spin={icon === 'loading'} />
        {text}
      </span>
      {action && (
        <button class="primary" onClick={() => send({ type: 'build' })}>
          {action}
        </button>
      )}
      {disk === 'restricted' && (
        <button class="link" onClick={() => send({ type: 'manageTrust' })}>
          Manage
        </button>
      )}
    </div>
  );
}

/** The atlas in figures, and how the files on disk stand. A trial is measured against the atlas as it is. */
export function Summary() {
  const now = useStore((state) => shownScene(state)?.layout.summary);
  const before = useStore(({ trial, scene, status, before }) => {
    if (trial) return scene?.layout.summary;
    return status?.layoutIsCurrent ? before : undefined;
  });
  return (
    <header class="summary">
      <dl class="figures" aria-label="Summary">
        {!!now?.pages.length && <Figures now={now} before={before} />}
      </dl>
      <Files />
    </header>
  );
}
