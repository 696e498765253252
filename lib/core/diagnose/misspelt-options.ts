import { NearNames } from '../../names/near-names';
import type { Finding } from '../issues/finding';
import { LOAD_OPTIONS, type LoadOptions } from '../load-options';

/** How other libraries name a .env file. */
const FILE_OPTIONS = ['path', 'file', 'files', 'dotenv', 'envFile', 'envFiles', 'envFilePath'];

/** Plain JavaScript has no compiler to catch these. A name like no option is left alone: it may be a caller's own. */
export function misspeltOptions(options: LoadOptions): Finding[] {
  const others = Object.keys(options).filter((name) => !LOAD_OPTIONS.includes(name));
  if (others.length === 0) return [];
  const near = new NearNames<string>();
  for (const name of LOAD_OPTIONS) near.add(name, name);
  return others.flatMap((name) => {
    const isForClass = (name === 'lenient' || name === 'fromFile') && Reflect.get(options, name) === true;
    const meant = FILE_OPTIONS.includes(name)
      ? "sources: [envFile('.env')]"
      : isForClass
        ? `@Config({ ${name}: true })`
        : (near.find(name) ?? (/^env(?:s|iron(?:ment)?)$/i.test(name) ? 'env' : undefined));
    const say = (): string => `The load has no option ${name}, so it does nothing. Did you mean ${meant}?`;
    return meant ? [{ kind: 'unknown', warning: true, say }] : [];
  });
}
