/** The page's line to the extension host. */
import type { EngineMessage, Requests } from '../src/engine/messages';
import type { PageMessage, RelayedInputs, RelayedKind } from '../src/extension/preview/protocol';

declare function acquireVsCodeApi(): {
  postMessage(message: PageMessage): void;
  getState(): unknown;
  setState(state: unknown): void;
};

export const vscode = acquireVsCodeApi();

export function send(message: PageMessage): void {
  vscode.postMessage(message);
}

const pending = new Map<number, (reply: EngineMessage) => void>();
// A reply meant for the page that this one replaced must match none of its requests.
let lastId = Date.now() * 1000;

export function receiveReply(reply: EngineMessage): void {
  pending.get(reply.id)?.(reply);
}

/** Asks the engine, through the host. Resolves to undefined where the request was cancelled or failed. */
export function request<K extends RelayedKind>(
  kind: K,
  input: RelayedInputs[K],
  signal: AbortSignal,
  onUpdate?: (update: Requests[K]['update']) => void,
): Promise<Requests[K]['result'] | undefined> {
  if (signal.aborted) return Promise.resolve(undefined);
  const id = ++lastId;
  return new Promise((resolve) => {
    const cancel = () => {
      send({ type: 'cancelRequest', id });
      receive({ type: 'cancelled', id });
    };
    const receive = (reply: EngineMessage<K>) => {
      if (reply.type === 'update') return onUpdate?.(reply.update);
      pending.delete(id);
      signal.removeEventListener('abort', cancel);
      resolve(reply.type === 'result' ? reply.result : undefined);
    };
    pending.set(id, receive as (reply: EngineMessage) => void);
    signal.addEventListener('abort', cancel);
    send({ type: 'request', id, kind, input } as PageMessage);
  });
}
