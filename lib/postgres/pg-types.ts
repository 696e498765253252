// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- There is an error to ignore only in some users' projects.
/** @ts-ignore A user of PGlite alone has no pg types. As a doc comment, this line stays in the declarations. */
export type { Pool, PoolClient } from 'pg';
