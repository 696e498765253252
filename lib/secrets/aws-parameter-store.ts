import type { Resolver } from '../core/index';
import { awsFailure } from './aws-failure';
import { checkClient, checkParams } from './checks';
import { patiently } from './rate-limit';

interface Parameter {
  Name?: string | undefined;
  Value?: string | undefined;
}

interface ParameterStoreClient {
  getParameter(
    input: { Name: string; WithDecryption: boolean },
    options: { abortSignal: AbortSignal },
  ): Promise<{ Parameter?: Parameter | undefined }>;
  getParametersByPath(
    input: { Path: string; Recursive: boolean; WithDecryption: boolean; NextToken?: string },
    options: { abortSignal: AbortSignal },
  ): Promise<{ Parameters?: Parameter[] | undefined; NextToken?: string | undefined }>;
}

/**
 * Resolves `aws-ssm:///path/name`, with `version`. It needs `ssm:GetParameter`. A name that ends in `/` gives a JSON
 * object of all below it, with keys such as `db/password`, and needs `ssm:GetParametersByPath`.
 *
 * @param client `SSM` of @aws-sdk/client-ssm. The bare `SSMClient` will not do.
 * @example loadConfigAsync(AppConfig, { resolvers: [awsParameterStore(new SSM())] })
 */
export function awsParameterStore(client: ParameterStoreClient): Resolver {
  checkClient(client, 'getParameter', 'awsParameterStore', 'new SSM(), not new SSMClient()');
  return {
    scheme: 'aws-ssm',
    async resolve({ name, params, signal }) {
      checkParams(params, 'version');
      const { version } = params;
      if (name.indexOf('/') > 0 && !name.startsWith('arn:')) {
        throw new Error('a path starts with a slash of its own, as in aws-ssm:///prod/db');
      }
      if (!name.endsWith('/')) return readOne(client, version ? `${name}:${version}` : name, signal);
      if (version) throw new Error('a path that ends in / has no version');
      return readBelow(client, name, signal);
    },
  };
}

async function readOne(client: ParameterStoreClient, name: string, abortSignal: AbortSignal): Promise<string> {
  const answer = await patiently(abortSignal, () =>
    client.getParameter({ Name: name, WithDecryption: true }, { abortSignal }).catch(failed('ssm:GetParameter')),
  );
  return valueOf(answer.Parameter);
}

async function readBelow(client: ParameterStoreClient, path: string, abortSignal: AbortSignal): Promise<string> {
  // A policy names the path without its last slash.
  const input = { Path: path.slice(0, -1) || '/', Recursive: true, WithDecryption: true };
  const members: [string, string][] = [];
  let next: string | undefined;
  do {
    const pageInput = { ...input, ...(next && { NextToken: next }) };
    const page = await patiently(abortSignal, () =>
      client.getParametersByPath(pageInput, { abortSignal }).catch(failed('ssm:GetParametersByPath')),
    );
    for (const parameter of page.Parameters ?? []) {
      const name = parameter.Name ?? '';
      // Below the root, a name may have no slash at all.
      members.push([name.startsWith(path) ? name.slice(path.length) : name, valueOf(parameter)]);
    }
    next = page.NextToken;
  } while (next);
  if (members.length === 0)
    throw new Error("no parameter was found below that path in the client's account and region");
  return JSON.stringify(Object.fromEntries(members));
}

function valueOf(parameter: Parameter | undefined): string {
  if (parameter?.Value === undefined) throw new Error('the answer of Parameter Store holds no value');
  return parameter.Value;
}

function failed(action: string): (thrown: unknown) => never {
  return (thrown) => {
    throw awsFailure('Parameter Store', action, thrown);
  };
}
