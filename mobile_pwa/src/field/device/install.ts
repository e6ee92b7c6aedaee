/** How safely the app sits on this phone: cached for offline use, installed, and its storage kept. */
import { signal } from "@preact/signals";
import { Workbox } from "workbox-window";

export const offlineReady = signal(false);
/** Set while a new version waits. Calling it switches over and reloads. */
export const update = signal<(() => void) | undefined>(undefined);
/** Set while the browser offers to install the app. */
export const install = signal<(() => void) | undefined>(undefined);
/** Undefined until the browser has answered. */
export const storageKept = signal<boolean | undefined>(undefined);

/** Safari and the app on the Home Screen have separate storage, and only the app's is safe from eviction. */
export const isIphoneBrowser = (navigator as { standalone?: boolean }).standalone === false;

export async function askToKeepStorage(): Promise<void> {
  storageKept.value = (await navigator.storage?.persist?.().catch(() => false)) ?? false;
}

export function startInstalling(): void {
  addEventListener("beforeinstallprompt", (event) => {
    event.preventDefault();
    install.value = () => {
      install.value = undefined;
      (event as Event & { prompt(): void }).prompt();
    };
  });
  addEventListener("appinstalled", askToKeepStorage);
  if (!navigator.serviceWorker || import.meta.env.DEV) return;

  const worker = new Workbox("/sw.js");
  worker.addEventListener("waiting", () => {
    update.value = async () => {
      // Another tab may have let the new version in already.
      if (!(await navigator.serviceWorker.ready).waiting) return location.reload();
      worker.addEventListener("controlling", () => location.reload());
      worker.messageSkipWaiting();
    };
  });
  navigator.serviceWorker.ready.then(() => {
    offlineReady.value = true;
  });
  worker.register().catch(console.warn);
  // An installed app can stay open for weeks, and browsers look for a new version only on a load.
  document.addEventListener("visibilitychange", () => document.hidden || worker.update().catch(() => {}));
}
