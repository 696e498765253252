import { treeToJson } from '../formats/tree';
import { remarkOnTimeout } from '../waits/timers';
import { LostAnswerError } from './call-failure';
import { textAt } from './member-at';
import { patiently } from './rate-limit';
import { vaultFailure, vaultPost, type VaultAnswer, type VaultServer } from './vault-request';

export type VaultAuth = {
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
  | {
      /** Sends no token, so that the Vault Agent or Vault Proxy at `address` adds its own. */
      readonly method: 'proxy';
    }
);

const SERVICE_ACCOUNT_TOKEN = '/var/run/secrets/kubernetes.io/serviceaccount/token';
const REFUSALS = [400, 401, 403, 404];
const SEALED = 503;

/** By default, Vault locks an AppRole after five failed logins, and forgets them 15 minutes after the last. */
const HOLD_MINUTES = 16;
const HELD = `Repeating it would cause a lockout of the role for all its clients, so this process will not send the same credentials again for ${HOLD_MINUTES} minutes`;
const MAY_BE_LOCKED =
  'The role may also be under a lockout, after failed logins by any of its clients: see vault read sys/locked-users';
const MAY_BE_SPENT = 'Vault may have accepted the login, which uses up a secret id that is for one use';

// These two are by server and credentials. They belong to the process, because a program may call vault() for each load.
const lastLogins = new Map<string, Promise<unknown>>();
const heldUntil = new Map<string, number>();

/** Gives a new token. */
export async function logIn(server: VaultServer, auth: VaultAuth, signal: AbortSignal): Promise<string> {
  const path = `auth/${auth.mount ?? auth.method}/login`;
  const credentials = await credentialsOf(auth);
  const post = (): Promise<VaultAnswer> => vaultPost(server, path, credentials, signal);
  if (auth.method !== 'approle') return tokenIn(await patiently(signal, post), auth.method);

  const id = JSON.stringify([server.address, server.namespace, path, credentials]);
  // One at a time, so that the refusal of one login holds back the others.
  const start = (): Promise<string> => logInWithAppRole(id, post, signal);
  const login = (lastLogins.get(id) ?? Promise.resolve()).then(start, start);
  lastLogins.set(id, login);
  return login.finally(() => lastLogins.get(id) === login && lastLogins.delete(id));
}

async function logInWithAppRole(id: string, post: () => Promise<VaultAnswer>, signal: AbortSignal): Promise<string> {
  if (performance.now() < (heldUntil.get(id) ?? 0)) throw refusal('approle', HELD);
  const answer = await patiently(signal, () => {
    remarkOnTimeout(signal, MAY_BE_SPENT);
    return post();
  }).catch((error: unknown) => {
    throw error instanceof LostAnswerError ? mayBeSpent(error) : error;
  });
  if (countsTowardsLockout(answer)) {
    heldUntil.set(id, performance.now() + HOLD_MINUTES * 60_000);
    throw refusal('approle', HELD);
  }
  // A locked role gets this answer, and so does a mount that does not exist.
  if (answer.status === 403) throw refusal('approle', MAY_BE_LOCKED);
  if (answer.status >= 500 && answer.status !== SEALED) throw mayBeSpent(vaultFailure(answer));
  return tokenIn(answer, 'approle');
}

/** A login from the wrong network is not counted, and may work as soon as the role is mended. */
function countsTowardsLockout({ status, body }: VaultAnswer): boolean {
  return status === 400 && body !== undefined && !treeToJson(body).includes('CIDR');
}

function tokenIn(answer: VaultAnswer, method: string): string {
  if (REFUSALS.includes(answer.status)) throw refusal(method);
  const token = textAt(answer.body, 'auth', 'client_token');
  if (!token) throw vaultFailure(answer);
  return token;
}

function refusal(method: string, more?: string): Error {
  const words = `Vault refused the ${method} login. Check the role, its credentials and the method's mount`;
  return new Error(more ? `${words}. ${more}` : words);
}

function mayBeSpent({ message }: Error): Error {
  return new Error(`${message}. ${MAY_BE_SPENT}`);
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
      throw new Error('the auth method given to vault() is not approle, kubernetes or proxy');
  }
}
