import { IconButton } from '../controls/buttons';
import { arrowStep } from '../gestures';
import { useFolded } from '../hooks';
import { updateView, useStore, type Tab } from '../store';
import { AnimationsTab } from './AnimationsTab';
import { CompareTab } from './CompareTab';
import { MainControls } from './MainControls';
import { SettingsTab } from './SettingsTab';
import { SpritesTab } from './SpritesTab';

const TABS: { tab: Tab; name: string }[] = [
  { tab: 'settings', name: 'Settings' },
  { tab: 'sprites', name: 'Sprites' },
  { tab: 'animations', name: 'Animations' },
  { tab: 'compare', name: 'Compare' },
];

function TabContent({ tab }: { tab: Tab }) {
  const scene = useStore((now) => now.scene);
  if (tab === 'settings') return <SettingsTab />;
  if (!scene) return <p class="hint padded">Nothing is packed yet.</p>;
  if (tab === 'sprites') return <SpritesTab scene={scene} />;
  return tab === 'animations' ? <AnimationsTab catalog={scene.catalog} /> : <CompareTab scene={scene} />;
}

/** The four main controls, and below them the rest, which folds away. */
export function Panel() {
  const active = useStore((now) => now.view.tab);
  const folded = useFolded();

  function onKeyDown(event: KeyboardEvent) {
    const step = arrowStep(event);
    if (!step) return;
    const index = TABS.findIndex(({ tab }) => tab === active) + Math.sign(step.x);
    const { tab } = TABS.at(index % TABS.length)!;
    updateView({ tab, folded: false });
    document.getElementById(`tab-${tab}`)?.focus();
  }

  return (
    <aside class="panel">
      <MainControls />
      <div class="tab-bar">
        <div role="tablist" aria-label="Details" onKeyDown={onKeyDown}>
          {TABS.map(({ tab, name }) => (
            <button
              id={`tab-${tab}`}
              role="tab"
              aria-selected={tab === active && !folded}
              tabIndex={tab === active ? 0 : -1}
              onClick={() => updateView({ tab, folded: false })}
            >
              {name}
            </button>
          ))}
        </div>
        <IconButton
          icon={folded ? 'chevron-up' : 'chevron-down'}
          label={folded ? 'Show details' : 'Hide details'}
          onClick={() => updateView({ folded: !folded })}
        />
      </div>
      {!folded && (
        <div class="tab-panel" role="tabpanel" aria-labelledby={`tab-${active}`}>
          <TabContent tab={active} />
        </div>
      )}
    </aside>
  );
}
