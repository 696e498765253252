interface Request {
  method: string;
  url: string;
  headers: Record<string, string | undefined>;
  body: string;
}

interface Reply {
  status: number;
  headers?: Record<string, string>;
  body?: string;
}

/** By the path that `vault kv get` takes: each version's JSON, oldest first. */
type Secrets = Record<string, (string | { deleted: true } | { destroyed: true })[]>;

export interface VaultStandIn {
  readonly address: string;
  readonly secrets: Secrets;
  /** The starts of the paths that each token may read. `root-token` may read all. */
  readonly tokens: Map<string, string[]>;
  /** The body that each auth mount accepts. */
  readonly logins: Record<string, object>;
  /** What the token of a login may read. */
  policy: string[];
  readonly requests: Request[];
  /** Answers in Vault's place, unless it gives `undefined`. */
  intercept?: ((request: Request) => Reply | undefined | Promise<Reply | undefined>) | undefined;
  close(): Promise<void>;
}

export function startVault(secrets?: Secrets): Promise<VaultStandIn>;
