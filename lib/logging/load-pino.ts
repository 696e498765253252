import type pino from 'pino';

export type Pino = typeof pino;

export function loadPino(): Pino {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Late, so that a class with LogSettings is cheap to load.
    return require('pino') as Pino;
  } catch (cause) {
    const absent = (cause as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND';
    throw absent ? new Error('createLogger needs the package pino. Install it: npm install pino', { cause }) : cause;
  }
}
