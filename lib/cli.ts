#!/usr/bin/env node
import { start } from './cli/start';

// Node imports this file again, on a thread of its own, for these hooks.
export { initialize, load, resolve } from './cli/load/import-hooks';

if (require.main === module) void start(process, __filename);
