import { withLogContext } from 'envclass/logging';
import { runDb } from 'envclass/postgres';
import type { App } from './app';

/** Stands in for the data that a real job would find: 30 invoices, of which 25 are past their date. */
export async function createInvoices({ db }: App): Promise<void> {
  await db.query(`
    CREATE TABLE IF NOT EXISTS sample_invoices AS
    SELECT id, now() + (id - 25.5) * interval '1 day' AS due, 'open' AS status FROM generate_series(1, 30) AS id`);
}

/** Each batch is one transaction, so a job that is stopped leaves none half done, and the next run goes on. */
export async function markOverdue(app: App, signal: AbortSignal): Promise<void> {
  let total = 0;
  for (let batch = 1, lastId = 0; !signal.aborted; batch++) {
    const ids = await withLogContext({ batch }, () => markBatch(app, lastId));
    if (ids.length === 0) break;
    total += ids.length;
    lastId = ids[ids.length - 1];
  }
  app.logger.info({ total }, signal.aborted ? 'Job stopped' : 'Job finished');
}

async function markBatch({ config, logger, db }: App, afterId: number): Promise<number[]> {
  const ids = await runDb(db, async (transaction) => {
    const { rows } = await transaction.query<{ id: number }>(
      `SELECT id FROM sample_invoices WHERE status = 'open' AND due < now() AND id > $1 ORDER BY id LIMIT $2 FOR UPDATE`,
      [afterId, config.batchSize],
    );
    const ids = rows.map(({ id }) => id);
    logger.child({ source: 'SQL' }).debug({ ids }, 'Rows locked');
    if (!config.dryRun)
      await transaction.query(`UPDATE sample_invoices SET status = 'overdue' WHERE id = ANY($1)`, [ids]);
    return ids;
  });
  if (ids.length > 0) logger.info({ count: ids.length }, config.dryRun ? 'Would mark overdue' : 'Marked overdue');
  return ids;
}
