/** What the server and the browser say, by its code. */
export const refusals = {
  "refusal.unknown": "The server says: {message}",
  "browser.unknown": "the browser says: {message}",
};
