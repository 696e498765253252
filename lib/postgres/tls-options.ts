import type { ConnectionOptions } from 'node:tls';
import { ConfigError, LoadFiles } from '../core/index';
import { messageOf } from '../messages/values';
import type { Merged } from './merge-settings';
import type { SslMode } from './parameters';

/** libpq's word for the authorities that the platform trusts. */
const SYSTEM = 'system';

const FILES = {
  sslrootcert: { title: 'root certificate', holds: 'certificate', label: 'CERTIFICATE' },
  sslcrl: { title: 'revocation list', holds: 'revocation list', label: 'CRL' },
  sslcert: { title: 'client certificate', holds: 'certificate', label: 'CERTIFICATE' },
  sslkey: { title: 'client key', holds: 'private key', label: 'PRIVATE KEY' },
};

/** pg's `ssl` option, with libpq's meaning of each setting. */
export function tlsOptions(merged: Merged): ConnectionOptions | false {
  const mode = merged.sslmode ?? impliedMode(merged);
  // A server offers no TLS on a socket, and libpq asks for none.
  if (mode === 'disable' || merged.host.startsWith('/')) {
    if (merged.channel_binding !== 'require') return false;
    refuse(
      'PGCHANNELBINDING',
      'Channel binding is required, and needs TLS, which is off on a socket and in the SSL mode disable.',
    );
  }
  // A certificate and its key may be in a Kubernetes mount that is updated between the two reads.
  const files = new LoadFiles();
  const checks = serverChecks(mode, merged, files);
  return {
    ...checks,
    ...revocations(merged, checks, files),
    ...clientCertificate(merged, files),
    ...(merged.ssl_min_protocol_version === 'TLSv1.3' && { minVersion: 'TLSv1.3' }),
  };
}

/** libpq would try TLS here, so a setting that has a meaning only with TLS turns it on. */
function impliedMode({ sslrootcert, sslcrl, sslcert, sslkey, ...rest }: Merged): SslMode {
  if (sslrootcert !== undefined) return sslrootcert === SYSTEM ? 'verify-full' : 'verify-ca';
  const needed = sslcrl ?? sslcert ?? sslkey ?? rest.ssl_min_protocol_version ?? rest.channel_binding === 'require';
  return needed ? 'require' : 'disable';
}

function serverChecks(mode: SslMode, { host, sslrootcert }: Merged, files: LoadFiles): ConnectionOptions {
  const ca =
    sslrootcert === undefined || sslrootcert === SYSTEM ? undefined : readPem(files, 'sslrootcert', sslrootcert);
  // Older versions of pg do not tell Node the host when it is an IP address.
  if (mode === 'verify-full') return { rejectUnauthorized: true, host, ...(ca && { ca }) };
  if (ca) return { rejectUnauthorized: true, ca, checkServerIdentity: () => undefined };
  if (mode === 'require' && sslrootcert === undefined) return { rejectUnauthorized: false };
  return refuse(
    'PGSSLROOTCERT',
    `The SSL mode ${mode} does not check the host's name, so it would accept anyone with a certificate from a public authority. ` +
      "Use verify-full, or set PGSSLROOTCERT to the file of the server's own authority.",
  );
}

function revocations(
  { sslcrl }: Merged,
  { rejectUnauthorized }: ConnectionOptions,
  files: LoadFiles,
): ConnectionOptions {
  if (sslcrl === undefined) return {};
  if (!rejectUnauthorized)
    refuse(
      'PGSSLCRL',
      "A revocation list has no effect while the server's certificate is not checked. Set PGSSLROOTCERT.",
    );
  // Node reads only the first list of each text.
  return { crl: readPem(files, 'sslcrl', sslcrl).split(/(?<=-----END X509 CRL-----)(?=[^]*-----BEGIN)/) };
}

function clientCertificate({ sslcert, sslkey, sslpassword, sslcertmode }: Merged, files: LoadFiles): ConnectionOptions {
  if (sslcertmode === 'disable' || (sslcert ?? sslkey) === undefined) return {};
  if (sslcert === undefined || sslkey === undefined) {
    refuse(
      sslcert === undefined ? 'PGSSLCERT' : 'PGSSLKEY',
      'A client certificate needs both PGSSLCERT and PGSSLKEY, or sslcert and sslkey in the URL. ' +
        "For the server's authority, which Prisma calls sslcert, write sslrootcert.",
    );
  }
  const { createPrivateKey, X509Certificate } = process.getBuiltinModule('node:crypto');
  const [cert, stored] = [readPem(files, 'sslcert', sslcert), readPem(files, 'sslkey', sslkey)];
  try {
    const key = createPrivateKey({ key: stored, passphrase: sslpassword ?? '' });
    // pg hides a key from a log of the pool, and would show a passphrase.
    if (new X509Certificate(cert).checkPrivateKey(key))
      return { cert, key: key.export({ type: 'pkcs8', format: 'pem' }) };
  } catch {
    refuse(
      'PGSSLKEY',
      'The client certificate or its key is damaged, or the key needs another sslpassword in the URL.',
    );
  }
  return refuse('PGSSLKEY', 'The client key (PGSSLKEY, or sslkey in the URL) is not that of the client certificate.');
}

function readPem(files: LoadFiles, keyword: keyof typeof FILES, path: string): string {
  const { title, holds, label } = FILES[keyword];
  const variable = `PG${keyword.toUpperCase()}`;
  // What is pasted in, also as base64, may hold a private key, so it is not shown.
  if (/-----BEGIN|^LS0tLS1CRUdJT/.test(path))
    refuse(variable, `${variable} must be the path of a file, not its contents.`);
  const subject = `The ${title} ${JSON.stringify(path)} (${variable}, or ${keyword} in the URL)`;
  let text: string;
  try {
    text = files.read(path, Infinity).toString();
  } catch (error) {
    return refuse(variable, `${subject} cannot be read: ${(error as NodeJS.ErrnoException).code ?? messageOf(error)}.`);
  }
  const holdsIt = new RegExp(`-----BEGIN [A-Z\\d ]*${label}-----`).test(text);
  return holdsIt ? text : refuse(variable, `${subject} holds no PEM ${holds}.`);
}

function refuse(variable: string, message: string): never {
  throw new ConfigError([{ kind: 'invalid', variable, message }], 'PostgresSettings');
}
