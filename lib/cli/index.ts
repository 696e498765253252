#!/usr/bin/env node
import { start } from './start';

// Node imports this file again, on a thread of its own, for these hooks.
export { initialize, load, resolve } from './load/import-hooks';

if (require.main === module) void start(process, __filename);
