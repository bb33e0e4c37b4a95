/** Brings the files on disk in line with an atlas, or says how they differ. */
import type { Manifest } from '../../manifest/manifest';
import { labelOf } from '../../manifest/paths';
import { hasErrors, type Finding } from '../../manifest/problem';
import { errorCode, explain } from '../systemErrors';
import { commit, OutputError } from './commit';
import { outputOf } from './location';
import { planOutputs, type OutputFile, type OutputPlan, type OutputRules } from './plan';
import { stagingFolders, withStaging } from './staging';

export interface Delivery {
  written: string[];
  removed: string[];
  findings: Finding[];
}

function deliveryOf({ write, staleData, stalePages, findings }: OutputPlan): Delivery {
  if (hasErrors(findings)) return { written: [], removed: [], findings };
  return { written: write.map(({ file }) => file), removed: [...stalePages, ...staleData], findings };
}

function staleFindings(manifest: Manifest, plan: OutputPlan): Finding[] {
  const stale = (file: string, cause: string): Finding => ({
    severity: 'error',
    code: 'stale',
    message: `${labelOf(manifest.folder, file)} ${cause}. Build the atlas again.`,
    path: ['output'],
    subject: file,
  });
  return [
    ...plan.write.map(({ file, old, isPage }) =>
      stale(
        file,
        old !== 'none' ? `has other ${isPage ? 'pixels' : 'content'} than the sources give` : 'is missing',
      ),
    ),
    ...[...plan.stalePages, ...plan.staleData].map((file) => stale(file, 'is no longer needed')),
  ];
}

async function write(
  manifest: Manifest,
  files: readonly OutputFile[],
  rules: OutputRules,
  signal?: AbortSignal,
) {
  const { folder } = outputOf(manifest);
  // A build with nothing to do touches nothing, so it wakes no watcher. Another build's renames can mislead
  // this first look, so only a clean verdict is believed without the lock.
  const glance = await planOutputs(manifest, files, rules, signal).catch((error: unknown) => {
    if (errorCode(error) !== 'ENOENT') throw error;
  });
  if (glance) {
    const delivery = deliveryOf(glance);
    const mayNotWrite = glance.findings.some(({ code }) => code === 'outside-workspace');
    const isIdle = delivery.written.length + delivery.removed.length === 0;
    if (mayNotWrite || (isIdle && stagingFolders(folder).length === 0)) return delivery;
  }
  return withStaging(folder, signal, async (staging) => {
    const plan = await planOutputs(manifest, files, rules, signal);
    if (!hasErrors(plan.findings)) await commit(plan, staging, signal);
    return deliveryOf(plan);
  });
}

export async function deliver(
  manifest: Manifest,
  files: readonly OutputFile[],
  rules: OutputRules,
  signal?: AbortSignal,
): Promise<Delivery> {
  try {
    if (!rules.check) return await write(manifest, files, rules, signal);
    const plan = await planOutputs(manifest, files, rules, signal);
    return { ...deliveryOf(plan), findings: [...plan.findings, ...staleFindings(manifest, plan)] };
  } catch (error) {
    signal?.throwIfAborted();
    const [subject, cause] =
      error instanceof OutputError ? [error.file, error.cause] : [files[0].file, error];
    const message = `Cannot write ${labelOf(manifest.folder, subject)}: ${explain(cause)} The last good atlas is untouched.`;
    return {
      written: [],
      removed: [],
      findings: [{ severity: 'error', code: 'unwritable', message, path: ['output'], subject }],
    };
  }
}
