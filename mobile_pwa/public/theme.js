/** Sets the theme before the first paint, which the app's own code comes too late for. */
{
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");

  const stored = () => {
    try {
      return JSON.parse(localStorage.getItem("fluxledger.theme"));
    } catch {
      return "auto";
    }
  };

  let chosen = stored();

  const apply = () => {
    const isDark = chosen === "dark" || (chosen !== "light" && prefersDark.matches);
    document.documentElement.dataset.theme = isDark ? "dark" : "light";
    // The browser's bar continues the app's, whose colour is `--panel`.
    document.querySelector("meta[name=theme-color]").content = isDark ? "#12362d" : "#0b4a3c";
  };

  apply();
  prefersDark.addEventListener("change", apply);
  addEventListener("themechosen", ({ detail }) => {
    chosen = detail;
    apply();
  });
}
