import { boolean, flag, onOff } from './boolean';
import { enumOf, oneOf } from './choice';
import { keyValues, list } from './collections';
import { custom } from './custom';
import { date } from './date';
import { json } from './json';
import { email, host, origin, url, urlText } from './network';
import { bigint, int, number, port } from './number';
import { pem } from './pem';
import { base64, char, nonEmpty, string } from './text';
import { time } from './time';
import { bytes, duration, timeout } from './units';

/**
 * The readers. Each returns a `Reader<T>` for the `type` option of `@EnvVar`.
 *
 * @example `@EnvVar({ type: read.list(read.origin()) }) origins!: string[];`
 */
export const read = {
  string,
  nonEmpty,
  char,
  boolean,
  flag,
  switch: onOff,
  number,
  int,
  bigint,
  port,
  url,
  urlText,
  origin,
  host,
  email,
  base64,
  pem,
  json,
  date,
  time,
  timeout,
  duration,
  bytes,
  list,
  keyValues,
  enum: enumOf,
  oneOf,
  custom,
} as const;
