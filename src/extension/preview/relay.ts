import type * as vscode from 'vscode';
import type { EngineMessage } from '../../engine/messages';
import type { Atlas } from '../atlas';
import { Interrupted, type EngineClient } from '../engineClient';
import { log } from '../log';
import { applyEdits, editsFor } from '../manifestEditor';
import type { RelayedKind, RelayedRequest } from './protocol';

/** Requests that write nothing. */
const RELAYED: RelayedKind[] = ['catalog', 'pixels', 'replay', 'compare', 'preview'];

/** Passes a page's requests to the engine, and the answers back unread. */
export class Relay implements vscode.Disposable {
  private readonly running = new Map<number, AbortController>();

  constructor(
    private readonly engine: EngineClient,
    private readonly atlas: Atlas,
    private readonly reply: (message: EngineMessage) => void,
  ) {}

  async request(id: number, { kind, input }: RelayedRequest): Promise<void> {
    if (!RELAYED.includes(kind)) return;
    const abort = new AbortController();
    this.running.set(id, abort);
    const { text = '', uri } = this.atlas;
    const forEngine =
      'changes' in input
        ? { manifestPath: uri.fsPath, text: applyEdits(text, editsFor(text, input.changes)) }
        : input;
    try {
      const result = await this.engine.request(kind, forEngine, {
        signal: abort.signal,
        onUpdate: (update) => this.reply({ type: 'update', id, update }),
      });
      this.reply({ type: 'result', id, result });
    } catch (error) {
      if (!(error instanceof Interrupted)) log(`The preview’s ${kind} request failed. ${String(error)}`);
      this.reply({ type: 'cancelled', id });
    } finally {
      this.running.delete(id);
    }
  }

  cancel(id: number): void {
    this.running.get(id)?.abort();
  }

  /** Cancels everything. The relay can be used again. */
  dispose(): void {
    for (const abort of this.running.values()) abort.abort();
  }
}
