// Fetches over a line that may drop or stall.

/** How long a server has to begin its reply. The rest may take as long as the line needs. */
const PATIENCE_MS = 20_000;

/** @type {(address: string | URL, options?: RequestInit) => Promise<Response>} */
function attempt(address, options) {
  const request = new AbortController();
  const silence = setTimeout(() => request.abort(), PATIENCE_MS);
  return fetch(address, { ...options, signal: request.signal }).finally(() => clearTimeout(silence));
}

/** @type {typeof attempt} Asks once more if there is no reply. */
export const fetchTwice = (address, options) => attempt(address, options).catch(() => attempt(address, options));
