import { fork, type ChildProcess } from 'node:child_process';
import * as vscode from 'vscode';
import type { EngineMessage, HostMessage, RequestKind, Requests } from '../engine/messages';
import { log, showError } from './log';

export interface RequestOptions<K extends RequestKind> {
  onUpdate?: (update: Requests[K]['update']) => void;
  signal?: AbortSignal;
}

/** The request ended without a result, and the user knows: it was cancelled, or the engine died. */
export class Interrupted extends Error {}

/** The engine's child process. It starts with the first request, stays warm, and starts anew after a crash. */
export class EngineClient implements vscode.Disposable {
  private child?: ChildProcess;
  private lastId = 0;
  private readonly pending = new Map<number, (message: EngineMessage) => void>();

  constructor(private readonly entry: string) {}

  get pid(): number | undefined {
    return this.child?.pid;
  }

  /** Once `signal` aborts, nothing more is heard of the request. */
  request<K extends RequestKind>(
    type: K,
    input: Requests[K]['input'],
    { onUpdate, signal }: RequestOptions<K> = {},
  ): Promise<Requests[K]['result']> {
    if (signal?.aborted) return Promise.reject(new Interrupted());
    const child = (this.child ??= this.start());
    const id = ++this.lastId;

    return new Promise((resolve, reject) => {
      const cancel = () => {
        child.send({ type: 'cancel', id } satisfies HostMessage);
        receive({ type: 'cancelled', id });
      };
      const receive = (message: EngineMessage<K>) => {
        if (message.type === 'update') return onUpdate?.(message.update);
        this.pending.delete(id);
        signal?.removeEventListener('abort', cancel);
        if (message.type === 'result') resolve(message.result);
        else reject(message.type === 'failed' ? new Error(message.message) : new Interrupted());
      };
      this.pending.set(id, receive);
      signal?.addEventListener('abort', cancel);
      child.send({ type, id, input });
    });
  }

  dispose(): void {
    const { child } = this;
    this.child = undefined;
    if (child?.connected) child.disconnect();
  }

  private start(): ChildProcess {
    // An inherited `execArgv` would clash with the host's debug port.
    const child = fork(this.entry, { serialization: 'advanced', execArgv: [], silent: true });
    log(`The engine has started, as process ${child.pid}.`);
    for (const pipe of [child.stdout, child.stderr]) {
      pipe?.on('data', (chunk: Buffer) => log(`Engine: ${chunk.toString().trimEnd()}`));
    }
    child.on('message', (message: EngineMessage) => this.pending.get(message.id)?.(message));
    child.on('error', (error) => this.lost(child, error.message));
    child.on('exit', (code, signal) => this.lost(child, signal ?? `exit code ${code}`));
    return child;
  }

  private lost(child: ChildProcess, cause: string): void {
    if (this.child !== child) return;
    this.child = undefined;
    child.kill();
    for (const [id, receive] of this.pending) receive({ type: 'cancelled', id });
    showError(`The packing engine stopped (${cause}). It starts again with the next change or build.`);
  }
}

/** For `catch`: tells the user of a failure, unless it is one that they know of. */
export function reportFailure(error: unknown): undefined {
  if (!(error instanceof Interrupted)) showError(error instanceof Error ? error.message : String(error));
}
