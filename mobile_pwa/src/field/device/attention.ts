/** Ways to reach someone who is looking at an instrument and not at the phone. */
import { signal } from "@preact/signals";

let audio: AudioContext | undefined;

export const canSound = signal(false);
/** The browser has no wake lock, as installed apps before iOS 18.4, or refused it to save the battery. */
export const maySleep = signal(false);

/** Browsers allow sound only after a tap, so call this from one. */
export function allowSound(): void {
  // An iPhone's silent switch mutes any other type of session, and it can't vibrate instead.
  const { audioSession } = navigator as { audioSession?: { type: string } };
  if (audioSession) audioSession.type = "playback";
  audio ??= window.AudioContext && new AudioContext();
  if (!audio) return;
  const note = () => {
    canSound.value = audio?.state === "running";
  };
  audio.onstatechange = note;
  audio.resume().then(note, note);
}

export const SAVED_BUZZ_MS = 40;

export function buzz(pattern: number | number[]): void {
  navigator.vibrate?.(pattern);
}

export function chime(): void {
  buzz([200, 100, 200]);
  if (audio?.state !== "running") return;
  const tone = new OscillatorNode(audio, { frequency: 1_320 });
  tone.connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + 0.25);
}

/** Until the returned function is called, the screen stays on, and a tap gives back sound that was lost. */
export function stayReachable(): () => void {
  let lock: Promise<WakeLockSentinel | undefined> | undefined;
  async function hold() {
    if (document.hidden) return;
    lock = navigator.wakeLock?.request("screen").catch(() => undefined);
    maySleep.value = !(await lock);
  }
  hold();
  const listening = new AbortController();
  const until = { signal: listening.signal };
  document.addEventListener("visibilitychange", hold, until);
  for (const event of ["click", "keydown"]) document.addEventListener(event, allowSound, until);
  return () => {
    listening.abort();
    lock?.then((held) => held?.release());
  };
}
