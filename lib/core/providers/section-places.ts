import { joinPath } from '../../text/join-path';
import type { ConfigClass } from '../declare/options';
import { shapeOf } from '../declare/shape';

/** One use of a section class. */
export interface SectionPlace {
  readonly root: ConfigClass;
  readonly type: ConfigClass;
  readonly path: string;
  /** It is in a list or a map, so it stands for any number of instances. */
  readonly many: boolean;
}

const ITEM = { list: '.<n>', map: '.<key>' };

/** The sections below a root, at every depth. It binds no variable, since tokens are needed before the load's naming is known. */
export function sectionPlaces(root: ConfigClass): SectionPlace[] {
  function below(outer: SectionPlace, parents: readonly ConfigClass[]): SectionPlace[] {
    return shapeOf(outer.type).members.flatMap((member) => {
      // The load refuses a class that contains itself.
      if (member.kind === 'field' || parents.includes(member.type)) return [];
      const { type, key, options } = member;
      const path = joinPath(outer.path, key) + (options.each ? ITEM[options.each] : '');
      const place = { root, type, path, many: outer.many || options.each !== undefined };
      return [place, ...below(place, [...parents, type])];
    });
  }
  return below({ root, type: root, path: '', many: false }, [root]);
}
