// Marks invoices as overdue, a batch at a time. Run from the project's root: npm run sample:batch-job
// It uses an embedded PGlite. With any PG* variable or DATABASE_URL set, it uses that server, and
// leaves a table named sample_invoices there. Try DRY_RUN=yes, BATCH_SIZE=4 and LOG_LEVEL=info,SQL:debug.
import { runApp } from 'envclass/app';
import { loadApp } from './app';
import { createInvoices, markOverdue } from './invoices';

void runApp(loadApp, async (app, { signal }) => {
  await createInvoices(app);
  await markOverdue(app, signal);
});
