import { mkdirSync, readdirSync, renameSync, rmSync, symlinkSync, unlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

type Files = Record<string, string | Uint8Array>;

/** A folder that is written as kubelet writes a Secret or a ConfigMap. */
export class Mount {
  #version = 0;

  constructor(
    private readonly path: string,
    files: Files,
  ) {
    this.update(files);
  }

  update(files: Files) {
    for (const step of this.steps(files)) step();
  }

  /** Writes the next version, and gives the steps that put it in place, in kubelet's order. */
  steps(files: Files) {
    const at = (...names: string[]) => join(this.path, ...names);
    const [old, next] = [`..v${this.#version}`, `..v${++this.#version}`];
    mkdirSync(at(next), { recursive: true });
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(at(next, name)), { recursive: true });
      writeFileSync(at(next, name), content);
    }
    const linked = readdirSync(this.path).filter((name) => !name.startsWith('..'));
    const keys = readdirSync(at(next));
    symlinkSync(next, at('..data_tmp'));
    return [
      () => renameSync(at('..data_tmp'), at('..data')),
      ...keys.filter((key) => !linked.includes(key)).map((key) => () => symlinkSync(`..data/${key}`, at(key))),
      ...linked.filter((key) => !keys.includes(key)).map((key) => () => unlinkSync(at(key))),
      () => rmSync(at(old), { recursive: true, force: true }),
    ];
  }
}
