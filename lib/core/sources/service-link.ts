/** Kubernetes sets `REDIS_PORT=tcp://10.0.0.7:6379` in every pod for a Service named redis. */
export function isServiceLink(name: string, text: string): boolean {
  return name.endsWith('_PORT') && /^(?:tcp|udp|sctp):\/\/\S+:\d+$/.test(text);
}
