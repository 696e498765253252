import { treeToJson } from '../formats/tree';
import { remarkOnTimeout } from '../waits/timers';
import { LostAnswerError } from './call-failure';
import { guardFor, type LoginGuard } from './login-guard';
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
const GATEWAY_TIMEOUT = 504;

const MAY_BE_LOCKED =
  'The role may also be under a lockout, after failed logins by any of its clients: see vault read sys/locked-users';
const MAY_BE_SPENT = 'Vault may have accepted the login, and so taken one use of the secret id';

/** Gives a new token. */
export async function logIn(server: VaultServer, auth: VaultAuth, signal: AbortSignal): Promise<string> {
  const path = `auth/${auth.mount ?? auth.method}/login`;
  const credentials = await credentialsOf(auth);
  const post = (): Promise<VaultAnswer> => vaultPost(server, path, credentials, signal);
  if (auth.method !== 'approle') return tokenIn(await patiently(signal, post), auth.method);

  const guard = guardFor(JSON.stringify([server.address, server.namespace, path, credentials]));
  return guard.inTurn(() => logInWithAppRole(post, guard, signal));
}

async function logInWithAppRole(
  post: () => Promise<VaultAnswer>,
  guard: LoginGuard,
  signal: AbortSignal,
): Promise<string> {
  const answer = await patiently(signal, () => {
    // With a signal that has aborted already, nothing is sent.
    const abortedBefore: boolean = signal.aborted;
    remarkOnTimeout(signal, MAY_BE_SPENT);
    return post().catch((error: unknown) => {
      const failure = error instanceof LostAnswerError ? mayBeSpent(error) : (error as Error);
      // A slow Vault goes on with a login that we no longer wait for.
      throw signal.aborted && !abortedBefore ? guard.holdBack('wasted', failure) : failure;
    });
  });
  const { status, body } = answer;
  // Vault does not count a login from the wrong network as a failure, but it does take one use of the secret id.
  if (status === 400 && body)
    throw guard.holdBack(treeToJson(body).includes('CIDR') ? 'wasted' : 'refused', refusal('approle'));
  // A locked role gets this answer, and so does a mount that does not exist.
  if (status === 403) throw refusal('approle', MAY_BE_LOCKED);
  if (status === GATEWAY_TIMEOUT) throw guard.holdBack('wasted', mayBeSpent(vaultFailure(answer)));
  if (status >= 500 && status !== SEALED) throw mayBeSpent(vaultFailure(answer));
  return tokenIn(answer, 'approle');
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
