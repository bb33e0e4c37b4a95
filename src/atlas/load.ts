/** From a manifest to its sprites' pixels, with everything that is wrong with them. */
import type { AnimationDescription } from '../formats/description';
import type { PreparedImage, Treatment } from '../image/prepare';
import type { Manifest } from '../manifest/manifest';
import type { Settings, SpriteRule } from '../manifest/options';
import { IMAGE_EXTENSIONS } from '../manifest/paths';
import { hasErrors, type Finding } from '../manifest/problem';
import { findAnimations } from './animations';
import type { Job } from './job';
import { anticipate, prepareAll } from './prepareAll';
import { applyRules } from './rules';
import { aboutFile, findSources, type SourceFile } from './sources/find';
import { mayBeHalfWritten, surveyFiles, untilWritten } from './sources/survey';

export interface Sprite {
  source: SourceFile;
  /** The manifest's rule, with a nine-patch's guides where it gives no `nineSlice`. */
  rule: SpriteRule;
  image: PreparedImage;
}

export interface LoadedSprites {
  /** Those that could be read, in natural name order. */
  sprites: Sprite[];
  animations: AnimationDescription[];
  findings: Finding[];
}

function treatmentOf(settings: Settings, { ninePatch }: SourceFile, rule: SpriteRule): Treatment {
  const { scales, scaleFilter, trimThreshold, alpha } = settings;
  const trim = rule.trim ?? (settings.trim && !ninePatch && !rule.nineSlice);
  return { ninePatch, scales, scaleFilter, trim, trimThreshold, alpha };
}

function checkNineSlice(manifest: Manifest, { source, rule, image }: Sprite): Finding[] {
  const { left = 0, top = 0, right = 0, bottom = 0 } = rule.nineSlice ?? {};
  if (left + right <= image.width && top + bottom <= image.height) return [];
  const message = `is ${image.width}×${image.height}, less than the borders of its "nineSlice". Make them smaller.`;
  return [
    {
      ...aboutFile(manifest, source, { code: 'bad-nine-slice', message }),
      path: ['sprites', source.name, 'nineSlice'],
    },
  ];
}

async function loadOnce(manifest: Manifest, job: Job): Promise<LoadedSprites & { unsettled: boolean }> {
  const { settings } = manifest;
  const found = await findSources(manifest, job.signal);
  job.onSources?.(found.watched);
  anticipate(found.files, job);
  const survey = await surveyFiles(manifest, found.files, job);
  const { files } = survey;
  const sources = files.map(({ source }) => source);
  const ruled = applyRules(
    settings.sprites,
    sources.map(({ name }) => name),
  );
  const animated = findAnimations(settings.animations, sources);
  const findings = [found, survey, ruled, animated].flatMap((stage) => stage.findings);
  if (files.length === 0 && !hasErrors(findings)) {
    const message = `The sources hold no sprites. Add images (${IMAGE_EXTENSIONS.join(', ')}), or correct "sources".`;
    findings.push({ severity: 'error', code: 'no-sprites', message, path: ['sources'] });
  }

  const treatments = sources.map((source, index) => treatmentOf(settings, source, ruled.rules[index]));
  const outcomes = survey.overLimit ? [] : await prepareAll(files, treatments, job);
  const sprites: Sprite[] = [];
  let { unsettled } = survey;
  outcomes.forEach((outcome, index) => {
    const { source } = files[index];
    if (!outcome) return;
    if ('fault' in outcome) {
      unsettled ||= mayBeHalfWritten(source.file, outcome.fault);
      findings.push(aboutFile(manifest, source, outcome.fault));
      return;
    }
    const { image } = outcome;
    const rule = image.guides
      ? { nineSlice: image.guides.nineSlice, ...ruled.rules[index] }
      : ruled.rules[index];
    const sprite = { source, rule, image };
    sprites.push(sprite);
    findings.push(
      ...image.remarks.map((remark) => aboutFile(manifest, source, remark)),
      ...checkNineSlice(manifest, sprite),
    );
  });
  return { sprites, animations: animated.animations, findings, unsettled };
}

export function loadSprites(manifest: Manifest, job: Job): Promise<LoadedSprites> {
  return job.caches.inTurn(`load ${manifest.file}`, () =>
    untilWritten(() => loadOnce(manifest, job), job.signal),
  );
}
