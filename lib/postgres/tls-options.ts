import type { ConnectionOptions } from 'node:tls';
import { ConfigError } from '../core/index';
import { SSL_MODES, type SslMode } from './database-url';

/** libpq's word for the authorities that the platform trusts. */
const SYSTEM = 'system';

/** pg's `ssl` option, with libpq's meaning of the strictest of the modes that are set. */
export function tlsOptions(
  host: string,
  modes: readonly (string | undefined)[],
  rootCert: string | undefined,
): ConnectionOptions | false {
  const implied: SslMode = rootCert === undefined ? 'disable' : rootCert === SYSTEM ? 'verify-full' : 'verify-ca';
  const mode = SSL_MODES.findLast((candidate) => modes.includes(candidate)) ?? implied;
  // A server offers no TLS on a socket, and libpq asks for none.
  if (mode === 'disable' || host.startsWith('/')) return false;

  const ca = rootCert === undefined || rootCert === SYSTEM ? undefined : readRootCert(rootCert);
  // Older versions of pg do not tell Node the host when it is an IP address.
  if (mode === 'verify-full') return { rejectUnauthorized: true, host, ...(ca && { ca }) };
  if (ca) return { rejectUnauthorized: true, ca, checkServerIdentity: () => undefined };
  if (mode === 'require' && rootCert === undefined) return { rejectUnauthorized: false };
  return refuse(
    `The SSL mode ${mode} does not check the host's name, so it would accept anyone with a certificate from a public authority. ` +
      "Use verify-full, or set PGSSLROOTCERT to the file of the server's own authority.",
  );
}

function readRootCert(path: string): string {
  const { readFileSync } = process.getBuiltinModule('node:fs');
  // A bundle that is pasted in may hold a private key, so it is not shown.
  if (path.includes('-----BEGIN')) refuse('PGSSLROOTCERT must be the path of a file, not its contents.');
  const subject = `The root certificate ${JSON.stringify(path)} (PGSSLROOTCERT, or sslrootcert in the URL)`;
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    return refuse(`${subject} cannot be read: ${String((error as NodeJS.ErrnoException).code)}.`);
  }
  return /-----BEGIN [A-Z\d ]*CERTIFICATE-----/.test(text) ? text : refuse(`${subject} holds no PEM certificate.`);
}

function refuse(message: string): never {
  throw new ConfigError([{ kind: 'invalid', variable: 'PGSSLROOTCERT', message }], 'PostgresSettings');
}
