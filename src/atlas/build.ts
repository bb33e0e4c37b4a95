/** The whole pipeline: find → load → lay out → describe → draw → write. */
import type { Manifest, ManifestReading } from '../manifest/manifest';
import { hasErrors, type Finding } from '../manifest/problem';
import { describeAtlas, templatePath } from './describe';
import type { Job } from './job';
import { deliver } from './output/deliver';
import type { OutputRules } from './output/plan';
import { packAtlas } from './pack';
import { renderAtlas } from './render';
import type { BuildReport } from './report';
import { summarise } from './summary';

export interface BuildRequest extends Omit<OutputRules, 'inputs'> {
  /** Ignore the kept layout. */
  repack?: boolean;
}

type Outcome = Partial<Pick<BuildReport, 'atlases' | 'files' | 'written' | 'removed'>> & {
  findings: Finding[];
};

async function runStages(manifest: Manifest, request: BuildRequest, job: Job): Promise<Outcome> {
  const { scales, findings: loading } = await packAtlas(manifest, job, { repack: request.repack });
  if (hasErrors(loading)) return { findings: loading };

  const described = describeAtlas(manifest, scales);
  const describing = loading.concat(described.findings);
  if (hasErrors(describing)) return { findings: describing };

  const { files, findings: drawn } = await renderAtlas(manifest, scales, described, job);
  const drawing = describing.concat(drawn);
  if (hasErrors(drawing)) return { findings: drawing };

  const inputs = scales[0].sprites.map(({ source }) => source.file).concat(templatePath(manifest) ?? []);
  const delivery = await deliver(manifest, files, { ...request, inputs }, job.signal);
  return {
    ...delivery,
    atlases: scales.map(summarise),
    files: files.map(({ file }) => file),
    findings: drawing.concat(delivery.findings),
  };
}

/** Problems in the input are reported, not thrown. It throws only when cancelled. */
export async function build(
  manifestPath: string,
  reading: ManifestReading,
  request: BuildRequest,
  job: Job,
): Promise<BuildReport> {
  const { manifest, foreign } = reading;
  const { findings, ...outcome }: Outcome = manifest
    ? await runStages(manifest, request, job)
    : { findings: [] };
  const problems = reading.problems.concat(reading.locate(findings));
  return {
    manifestPath,
    ok: !hasErrors(problems),
    foreign,
    problems,
    atlases: [],
    files: [],
    written: [],
    removed: [],
    ...outcome,
  };
}
