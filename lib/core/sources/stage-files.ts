import { asAdvice, type Finding } from '../issues/finding';
import type { Layer } from './layer';
import { ifPermitted } from './process-env';

/**
 * `envFiles()` chooses its files by the environment's `NODE_ENV`, before any is read. This tells of the files of the
 * stage that the load came to, when that is another.
 */
export function unreadStageFiles(
  loadedStage: string,
  mode: string | undefined,
  layers: readonly Layer[],
  pathOf: (name: string) => string,
): Finding[] {
  const stages = [...new Set([loadedStage, loadedStage.toLowerCase()])].filter((stage) => stage && stage !== mode);
  for (const stage of stages) {
    const paths = process.getBuiltinModule('node:path');
    // Where file names ignore letter case, .env.Production was .env.production.
    const idOf = (path: string): string => paths.resolve(path).toLowerCase();
    const read = layers.flatMap(({ files = [], absent }) => (absent ? [] : files.map(idOf)));
    const { existsSync } = process.getBuiltinModule('node:fs');
    const files = [`.env.${stage}`, `.env.${stage}.local`].map(pathOf);
    const unread = files.filter((path) => !read.includes(idOf(path)) && ifPermitted(() => existsSync(path)));
    if (unread.length === 0) continue;
    const say: Finding['say'] = (show) =>
      `${show.text(unread.join(' and '))} ${unread.length > 1 ? 'were' : 'was'} not read, though the stage is ${show.text(stage)}. ` +
      `envFiles() goes by NODE_ENV in the environment, which is ${mode ? show.value(mode) : 'not set'}. ` +
      `Set NODE_ENV=${show.text(stage)} there`;
    return [asAdvice({ kind: 'source', variable: 'NODE_ENV', origin: unread[0], say }, { ignore: 'NODE_ENV' })];
  }
  return [];
}
