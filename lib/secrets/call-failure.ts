import { RateLimitError } from './rate-limit';

const TIMED_OUT = /^(?:TimeoutError|ETIMEDOUT|UND_ERR_\w+_TIMEOUT)$/;
const UNREACHABLE = /^(?:ECONN[A-Z]+|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH|EPIPE|UND_ERR_SOCKET)$/;
const UNTRUSTED = /CERT|^UNABLE_TO_VERIFY_/;
const NEVER_CONNECTED = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH|UND_ERR_CONNECT_TIMEOUT)$/;

/** A request got no answer, and the service may have acted on it. */
export class LostAnswerError extends Error {}

/**
 * Words a failed call that the service's own table does not know. Only an error's code or name is shown, and the error
 * is not kept as a cause: a client's message can quote the answer, and its properties hold the request's credentials.
 */
export function callFailure(service: string, thrown: unknown, status?: number): Error {
  const { code, name, cause, response, $response } = Object(thrown) as Record<string, unknown>;
  const label = [(Object(cause) as { code?: unknown }).code, code, name].find(isLabel) ?? '';
  if (name === 'AbortError') return new Error(`the request to ${service} was abandoned`);
  const NoAnswer = NEVER_CONNECTED.test(label) ? Error : LostAnswerError;
  if (TIMED_OUT.test(label)) return new NoAnswer(`the request to ${service} timed out`);
  if (UNREACHABLE.test(label)) return new NoAnswer(`${service} could not be reached (${label})`);
  if (UNTRUSTED.test(label)) return new Error(`the certificate of ${service} is not trusted (${label})`);
  if (status === 429) return new RateLimitError(service, response ?? $response);
  if (status !== undefined && status < 300) return new Error(`the answer of ${service} could not be read`);
  const details = [status === undefined ? '' : `HTTP ${status}`, label].filter(Boolean).join(', ');
  return new Error(`the request to ${service} failed${details && ` (${details})`}`);
}

function isLabel(part: unknown): part is string {
  return typeof part === 'string' && part !== 'Error' && /^[A-Z][A-Za-z_]{2,60}$/.test(part);
}
