import '@vscode/codicons/dist/codicon.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/panel.css';
import './styles/inspector.css';
import './styles/compare.css';
import './styles/stage.css';
import './styles/toolbar.css';
import { render } from 'preact';
import { useFolded } from './hooks';
import { send } from './host';
import { Panel } from './panel/Panel';
import { connect } from './session';
import { Stage } from './stage/Stage';
import { isSettled, state, useStore } from './store';
import { Summary } from './Summary';

function App() {
  const settled = useStore(isSettled);
  const folded = useFolded();
  return (
    <div class={folded ? 'app folded' : 'app'} data-settled={settled}>
      <Summary />
      <Stage />
      <Panel />
    </div>
  );
}

/** VS Code's own save would overtake an edit that is still in a field or on its way, so ours queues behind it. */
function saveAfterEdits(event: KeyboardEvent): void {
  if (event.key !== 's' || !(event.ctrlKey || event.metaKey) || event.altKey) return;
  if (event.target instanceof HTMLInputElement && event.target.type === 'number') {
    event.target.dispatchEvent(new Event('change'));
  }
  if (state.pendingEdits.length === 0) return;
  event.preventDefault();
  event.stopPropagation();
  send({ type: 'save' });
}

connect();
document.addEventListener('keydown', saveAfterEdits);
render(<App />, document.body.appendChild(document.createElement('div')));
