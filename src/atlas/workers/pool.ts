/** Spreads tasks over the cores. Which thread runs a task never shows in its result. */
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { assetPath } from '../../assets';
import { pause } from '../job';
import {
  runTask,
  type TaskInput,
  type TaskKind,
  type TaskMessage,
  type TaskReply,
  type TaskResult,
} from './tasks';

const MOST_THREADS = 8;
const IDLE_MILLISECONDS = 10_000;

/** A worker that starts on first use, never keeps the process alive while idle, and then ends. */
class Thread {
  private worker?: Worker;
  private idleTimer?: NodeJS.Timeout;
  private nextId = 0;
  private readonly pending = new Map<number, (reply: TaskReply | undefined) => void>();

  /** Gives no reply where the thread could not start or died, as under a limit on memory. */
  run(kind: TaskKind, input: TaskInput<TaskKind>): Promise<TaskReply | undefined> {
    return new Promise((resolve) => {
      try {
        this.worker ??= this.start();
      } catch {
        return resolve(undefined);
      }
      clearTimeout(this.idleTimer);
      const id = this.nextId++;
      this.pending.set(id, resolve);
      this.worker.ref();
      this.worker.postMessage({ id, kind, input } satisfies TaskMessage);
    });
  }

  private start(): Worker {
    const worker = new Worker(assetPath('worker.js'), { execArgv: [] });
    worker.on('message', (reply: TaskReply) => {
      this.pending.get(reply.id)?.(reply);
      this.pending.delete(reply.id);
      if (this.pending.size > 0) return;
      worker.unref();
      this.idleTimer = setTimeout(() => this.stop(worker), IDLE_MILLISECONDS).unref();
    });
    worker.on('error', () => this.stop(worker));
    worker.on('exit', () => this.stop(worker));
    return worker;
  }

  private stop(worker: Worker): void {
    if (this.worker !== worker) return;
    this.worker = undefined;
    void worker.terminate();
    for (const resolve of this.pending.values()) resolve(undefined);
    this.pending.clear();
  }
}

const threads = Array.from({ length: Math.min(availableParallelism(), MOST_THREADS) }, () => new Thread());

/**
 * `here`: all on this thread. `shared`: this thread works too, which spares one worker's start.
 * `elsewhere`: only on workers, so that this thread can answer while long tasks run.
 */
export type Sharing = 'here' | 'shared' | 'elsewhere';

/** Starts the workers that `shared` uses, so that they are ready by the time their tasks are. */
export function warmUp(): void {
  for (const thread of threads.slice(1)) void thread.run('images', []);
}

/** Calls `onResult` for each input, in any order. Once aborted, it lets the tasks under way report first. */
export async function runTasks<K extends TaskKind>(
  kind: K,
  inputs: readonly TaskInput<K>[],
  sharing: Sharing,
  onResult: (result: TaskResult<K>, index: number) => void,
  signal?: AbortSignal,
): Promise<void> {
  let next = 0;
  const hasWork = () => next < inputs.length && !signal?.aborted;

  async function lane(thread?: Thread): Promise<void> {
    while (hasWork()) {
      const index = next++;
      const reply = await thread?.run(kind, inputs[index]);
      if (reply && 'error' in reply) throw reply.error;
      onResult(reply ? (reply.result as TaskResult<K>) : await runTask(kind, inputs[index]), index);
      if (reply) continue;
      thread = undefined;
      await pause(undefined);
    }
  }

  const others = threads.slice(1);
  // A task may wait on Node's thread pool, and a second one then keeps this thread busy.
  const own = [undefined, undefined];
  // While this thread is busy it cannot hand out work, so each worker holds a second task.
  const lanes = { here: own, shared: [...others, ...others, ...own], elsewhere: threads }[sharing];
  await Promise.all(lanes.map(lane));
  signal?.throwIfAborted();
}
