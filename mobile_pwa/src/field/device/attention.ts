/** Ways to reach someone who is looking at an instrument and not at the phone. */

let audio: AudioContext | undefined;

/** Browsers allow sound only after a tap, so call this from one. */
export function allowSound(): void {
  audio ??= window.AudioContext && new AudioContext();
  audio?.resume().catch(() => {});
}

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

/** Keeps the screen on until the returned function is called. */
export function stayAwake(): () => void {
  let lock: Promise<WakeLockSentinel | undefined> | undefined;
  const hold = () => {
    if (!document.hidden) lock = navigator.wakeLock?.request("screen").catch(() => undefined);
  };
  hold();
  document.addEventListener("visibilitychange", hold);
  return () => {
    document.removeEventListener("visibilitychange", hold);
    lock?.then((held) => held?.release());
  };
}
