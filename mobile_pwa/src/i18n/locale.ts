function canonical(tag: string): string[] {
  try {
    return Intl.getCanonicalLocales(tag);
  } catch {
    return [];
  }
}

/** A browser can pass on a system's name for a locale, such as "C" or "en-US@posix", which `Intl` refuses. */
export const locale = canonical(navigator.language)[0] ?? "en";
