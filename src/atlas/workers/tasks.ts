/** The work that may run on any thread. Inputs and results are plain data. */
import { readFileSync } from 'node:fs';
import { prepareImage, type PreparedImage, type Treatment } from '../../image/prepare';
import { runSearchJob, type SearchJob } from '../../packing/search/jobs';
import { digestOf, faultOf, type Fault } from '../sources/inspect';

export interface ImageOrder {
  file: string;
  /** Of the content that was surveyed. */
  digest: string;
  content?: Uint8Array;
  treatment: Treatment;
}

export type ImageOutcome = { image: PreparedImage } | { fault: Fault };

async function prepare({ file, digest, content, treatment }: ImageOrder): Promise<ImageOutcome> {
  try {
    const bytes = content ?? readFileSync(file);
    if (content || digestOf(bytes) === digest) return { image: await prepareImage(bytes, treatment) };
    return {
      fault: {
        code: 'cut-off-image',
        message: 'kept changing while it was read. Build again once it is saved.',
      },
    };
  } catch (error) {
    return { fault: faultOf(error) };
  }
}

const TASKS = {
  async images(orders: ImageOrder[]): Promise<ImageOutcome[]> {
    const outcomes: ImageOutcome[] = [];
    for (const order of orders) outcomes.push(await prepare(order));
    return outcomes;
  },
  search: (job: SearchJob) => runSearchJob(job),
};

export type TaskKind = keyof typeof TASKS;
export type TaskInput<K extends TaskKind> = Parameters<(typeof TASKS)[K]>[0];
export type TaskResult<K extends TaskKind> = Awaited<ReturnType<(typeof TASKS)[K]>>;

export async function runTask<K extends TaskKind>(kind: K, input: TaskInput<K>): Promise<TaskResult<K>> {
  const task = TASKS[kind] as (input: TaskInput<K>) => TaskResult<K> | Promise<TaskResult<K>>;
  return task(input);
}

export interface TaskMessage {
  id: number;
  kind: TaskKind;
  input: TaskInput<TaskKind>;
}

export type TaskReply = { id: number; result: TaskResult<TaskKind> } | { id: number; error: unknown };
