import { messageOf } from '../messages/values';
import { textAt } from './member-at';
import { vaultFailure, vaultRequest, type VaultAnswer, type VaultServer } from './vault-request';

type VaultAuth = {
  /** Where the method is enabled, below `auth/`. The default is the method's name. */
  readonly mount?: string | undefined;
} & (
  | { readonly method: 'approle'; readonly roleId: string | undefined; readonly secretId?: string | undefined }
  | {
      readonly method: 'kubernetes';
      readonly role: string | undefined;
      /** The default is the file in which Kubernetes mounts the service account's token. */
      readonly tokenFile?: string | undefined;
    }
);

export interface VaultOptions extends VaultServer {
  /** Used as it is, and never renewed. When it is set, `auth` is not used. */
  readonly token?: string | undefined;
  /** Logs in at the first reference, and again when Vault refuses the token that this gave. */
  readonly auth?: VaultAuth | undefined;
}

export type Get = (path: string) => Promise<VaultAnswer>;

const SERVICE_ACCOUNT_TOKEN = '/var/run/secrets/kubernetes.io/serviceaccount/token';

/** Gives each reference a function that reads paths. SecretReferences share one token, and one login at a time. */
export function vaultSession(options: VaultOptions): (signal: AbortSignal) => Get {
  const { token: given, auth } = options;
  let token: string | undefined;
  let pending: { readonly token: Promise<string>; readonly signal: AbortSignal } | undefined;

  async function newToken(method: VaultAuth, signal: AbortSignal): Promise<string> {
    const login = (pending ??= {
      signal,
      token: logIn(options, method, signal)
        .then((issued) => (token = issued))
        .finally(() => (pending = undefined)),
    });
    try {
      return await login.token;
    } catch (error) {
      // The reference that began the login ran out of time, and this one has some left.
      if (login.signal.aborted && !signal.aborted) return newToken(method, signal);
      throw error;
    }
  }

  return (signal) => {
    const older = token;
    return async (path) => {
      const read = (using: string): Promise<VaultAnswer> => vaultRequest(options, path, { token: using }, signal);
      if (given) return read(given);
      if (!auth) throw new Error('vault() was given neither a token nor auth');
      const used = token ?? (await newToken(auth, signal));
      const answer = await read(used);
      // An expired token and a missing permission get the same answer. Only a new token tells them apart.
      if (answer.status !== 403 || used !== older) return answer;
      if (token && token !== used) return read(token);
      return newToken(auth, signal).then(read, (error: unknown) => {
        throw new Error(`access is denied. Then ${messageOf(error)}`);
      });
    };
  };
}

async function logIn(server: VaultServer, auth: VaultAuth, signal: AbortSignal): Promise<string> {
  const login = await credentialsOf(auth);
  const answer = await vaultRequest(server, `auth/${auth.mount ?? auth.method}/login`, { login }, signal);
  if ([400, 401, 403, 404].includes(answer.status)) {
    throw new Error(`Vault refused the ${auth.method} login. Check the role, its credentials and the method's mount`);
  }
  const token = textAt(answer.body, 'auth', 'client_token');
  if (!token) throw vaultFailure(answer);
  return token;
}

async function credentialsOf(auth: VaultAuth): Promise<object> {
  switch (auth.method) {
    case 'approle':
      if (!auth.roleId) throw new Error('vault() was given no roleId');
      return { role_id: auth.roleId.trim(), secret_id: auth.secretId?.trim() };
    case 'kubernetes': {
      if (!auth.role) throw new Error('vault() was given no role');
      // Kubernetes replaces the file's token as it ages, so each login reads it.
      const { readFile } = process.getBuiltinModule('node:fs/promises');
      const jwt = await readFile(auth.tokenFile ?? SERVICE_ACCOUNT_TOKEN, 'utf8').catch((thrown: unknown) => {
        throw new Error(`the service account's token could not be read (${(thrown as NodeJS.ErrnoException).code})`);
      });
      return { role: auth.role, jwt: jwt.trim() };
    }
    default:
      throw new Error('the auth method given to vault() is neither approle nor kubernetes');
  }
}
