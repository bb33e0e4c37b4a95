/** The entry of a worker thread. */
import { parentPort } from 'node:worker_threads';
import { runTask, type TaskKind, type TaskMessage, type TaskReply, type TaskResult } from './tasks';

/** Pixels are handed over, not copied. */
function buffersOf(result: TaskResult<TaskKind>): ArrayBuffer[] {
  if (!Array.isArray(result)) return [];
  const cutouts = result.flatMap((outcome) => ('image' in outcome ? outcome.image.cutouts : []));
  return cutouts.map(({ pixels }) => pixels.data.buffer as ArrayBuffer);
}

parentPort?.on('message', ({ id, kind, input }: TaskMessage) => {
  runTask(kind, input).then(
    (result) => parentPort?.postMessage({ id, result } satisfies TaskReply, buffersOf(result)),
    (error: unknown) => parentPort?.postMessage({ id, error } satisfies TaskReply),
  );
});
