// Run from the project's root: npm run sample
import { envFile, loadConfig, tryLoadConfig } from 'envclass';
import { ServiceConfig } from './config';

// `env: {}` shuts out your shell, so that the output is the same everywhere. A service leaves it out.
const config = loadConfig(ServiceConfig, { env: {}, sources: [envFile('samples/service/good.env')] });
console.log(config);

const broken = tryLoadConfig(ServiceConfig, { env: {}, sources: [envFile('samples/service/broken.env')] });
if (!broken.ok) console.log(`\n${broken.error.message}`);
