// Requests to the service. None is repeated or kept for later.

const TIMEOUT_MS = 6000;

/** Throws an Error whose `status` is the HTTP status, or undefined if no answer came. */
async function request(path, options) {
  let response, body;
  try {
    response = await fetch(path, { ...options, signal: AbortSignal.timeout(TIMEOUT_MS) });
    body = response.status === 204 ? null : await response.json();
  } catch {
    throw new Error("No answer from the service");
  }
  if (!response.ok) throw Object.assign(new Error(body.message), { status: response.status });
  return body;
}

export const get = (path) => request(path);

export const post = (path, body = {}) =>
  request(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
