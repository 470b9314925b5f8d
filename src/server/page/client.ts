import type { Api, Failure } from '../api.js';

export type Values = Record<string, string | number | boolean | string[] | undefined>;

/** What the server said went wrong, or that it said nothing. */
export class ApiError extends Error {
  constructor(readonly failure: Pick<Failure, 'message' | 'position'>) {
    super(failure.message);
  }
}

/** The part of an address from its `?`. Empty values are left out, and a list repeats its name. */
export function queryString(values: Values): string {
  const pairs = Object.entries(values).flatMap(([name, value]) =>
    value ? [value].flat().map((each) => [name, each === true ? '1' : String(each)]) : [],
  );
  return pairs.length === 0 ? '' : `?${new URLSearchParams(pairs)}`;
}

/** Throws an `ApiError`, or the signal's reason once it has aborted, so that a late answer is never shown. */
export async function ask<Route extends keyof Api>(
  route: Route,
  values: Values = {},
  signal?: AbortSignal,
): Promise<Api[Route]> {
  const [ok, body] = await fetch(`/api/${route}${queryString(values)}`, { signal })
    .then(async (response): Promise<[boolean, unknown]> => [response.ok, await response.json()])
    .catch(() => [false, { message: 'The server does not answer; start "ir serve" again, and this page goes on.' }]);
  signal?.throwIfAborted();
  if (!ok) throw new ApiError(body as Failure);
  return body as Api[Route];
}
