import { awsParameterStore } from 'envclass/secrets';
import { causeOf, failing, resolve } from './calls';

const ARN = 'arn:aws:ssm:eu-west-1:123456789012:parameter/prod/db';

function store(...pages: object[]) {
  const getParameter = jest.fn().mockResolvedValue({ Parameter: { Value: 'hunter22' } });
  const getParametersByPath = jest.fn();
  for (const page of pages) getParametersByPath.mockResolvedValueOnce(page);
  return { getParameter, getParametersByPath, resolver: awsParameterStore({ getParameter, getParametersByPath }) };
}

test.each([
  ['/prod/db', {}, '/prod/db'],
  ['/prod/db', { version: '3' }, '/prod/db:3'],
  ['flat', {}, 'flat'],
  [ARN, {}, ARN],
])('reads %s with %j, decrypted', async (name, params, Name) => {
  const { resolver, getParameter } = store();
  const { signal } = new AbortController();

  expect(await resolve(resolver, name, params, signal)).toBe('hunter22');
  expect(getParameter.mock.calls).toEqual([[{ Name, WithDecryption: true }, { abortSignal: signal }]]);
});

test('a path is an object of all below it, read past an empty page', async () => {
  const { resolver, getParametersByPath } = store(
    { Parameters: [{ Name: '/prod/db/password', Value: 'a' }], NextToken: 'second' },
    { Parameters: [], NextToken: 'third' },
    { Parameters: [{ Name: '/prod/__proto__', Value: 'b' }] },
  );
  const input = { Path: '/prod', Recursive: true, WithDecryption: true };

  expect(await resolve(resolver, '/prod/')).toBe('{"db/password":"a","__proto__":"b"}');
  expect(getParametersByPath.mock.calls.map(([sent]) => sent)).toStrictEqual([
    input,
    { ...input, NextToken: 'second' },
    { ...input, NextToken: 'third' },
  ]);
});

test('the root holds names with a slash and without', async () => {
  const Parameters = [
    { Name: '/a/b', Value: '1' },
    { Name: 'flat', Value: '2' },
  ];
  const { resolver, getParametersByPath } = store({ Parameters });

  expect(await resolve(resolver, '/')).toBe('{"a/b":"1","flat":"2"}');
  expect(getParametersByPath.mock.calls[0][0].Path).toBe('/');
});

test.each([
  ['/mistyped/', {}, {}, "no parameter was found below that path in the client's account and region"],
  ['/prod/', {}, { Parameters: [{ Name: '/prod/a' }] }, 'the answer of Parameter Store holds no value'],
  ['/prod/', { version: '1' }, {}, 'a path that ends in / has no version'],
  ['prod/db', {}, {}, 'a path starts with a slash of its own, as in aws-ssm:///prod/db'],
  ['/prod/db', { stage: 'a' }, {}, 'it has an unknown parameter. Use version or key'],
])('%s with %j is refused, given the page %j', async (name, params, page, cause) => {
  expect(await causeOf(resolve(store(page).resolver, name, params))).toBe(cause);
});

test.each([
  ['/a', 'ParameterNotFound', "the parameter was not found in the client's account and region"],
  ['/a', 'ParameterVersionNotFound', 'that version of the parameter was not found'],
  ['/a', 'ValidationException', 'Parameter Store does not accept that name or version'],
  ['/a', 'InvalidKeyId', 'it could not be decrypted. Check that its KMS key is enabled, and allows kms:Decrypt'],
  [
    '/a',
    'AccessDeniedException',
    'access is denied. It needs ssm:GetParameter, and kms:Decrypt if the key is your own',
  ],
  [
    '/a/',
    'AccessDeniedException',
    'access is denied. It needs ssm:GetParametersByPath, and kms:Decrypt if the key is your own',
  ],
])('for %s, the error %s is put in plain words', async (path, name, cause) => {
  const resolver = awsParameterStore({ getParameter: failing({ name }), getParametersByPath: failing({ name }) });

  expect(await causeOf(resolve(resolver, path))).toBe(cause);
});
