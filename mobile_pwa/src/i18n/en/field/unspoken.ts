/** Shown when no language at all could be fetched, so it is in the first load and is never translated. */
export const unspoken = {
  title: "The app did not finish loading",
  help: "It needs a signal once. What was saved on this phone is safe.",
  retry: "Try again",
};
