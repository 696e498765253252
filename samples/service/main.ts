// Run from the project's root: npm run sample
import { envFile, loadConfig, tryLoadConfig } from 'envclass';
import { ServiceConfig } from './config';

console.log(loadConfig(ServiceConfig));

// `sources` replaces the class's own, and `env: {}` shuts out your shell.
const broken = tryLoadConfig(ServiceConfig, { env: {}, sources: [envFile('samples/service/broken.env')] });
if (!broken.ok) console.log(`\n${broken.error.message}`);
