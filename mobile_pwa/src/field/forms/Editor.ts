import { type Signal, signal } from "@preact/signals";
import { position } from "../device/position";
import type { Reading } from "../pack";
import type { Draft, Entry, Photo } from "../store/database";
import { discardDraft, writeDraft } from "../store/drafts";
import { saveDraft } from "../store/entries";
import { firstMeasuredOf } from "./staleness";
import type { Values } from "./values";

/** One open form. Each change is written to the phone's storage at once, in order, behind the typing. */
export class Editor {
  /** Tells editors apart, even if a draft's id changes. */
  readonly key: string;
  readonly draft: Signal<Draft>;
  /** Why the last write or save failed. */
  readonly failure = signal<unknown>(undefined);
  /** Photos that are not in storage yet. */
  unwritten: Photo[] = [];
  isTouched: boolean;
  /** Since it was opened: a draft that was left unfinished is touched from the start. */
  isTypedIn = false;

  private isChanged = false;
  private isClosed = false;
  private lastStep: Promise<unknown> = Promise.resolve();

  constructor(draft: Draft) {
    this.key = draft.id;
    this.draft = signal(draft);
    this.isTouched = draft.revision !== "";
  }

  change(change: Partial<Draft>): void {
    const { startedAtMs, measuredAtMs } = this.draft.value;
    this.draft.value = {
      ...this.draft.value,
      startedAtMs: startedAtMs ?? measuredAtMs ?? Date.now(),
      ...change,
    };
    this.isChanged = this.isTouched = this.isTypedIn = true;
    this.inTurn(() => this.write());
  }

  /** A measured value also notes the time and the place, unless it corrects an earlier one. */
  measure(change: Partial<Draft>): void {
    const draft = this.draft.value;
    const now = { atMs: Date.now(), position: position.value };
    const stamp = {
      measuredAtMs: now.atMs,
      position: now.position,
      firstMeasured: firstMeasuredOf(draft) ?? now,
    };
    this.change(draft.replaces ? change : { ...change, ...stamp });
  }

  /** A change that nobody typed, which makes no draft of an untouched form. */
  refresh(change: Partial<Draft>): void {
    this.draft.value = { ...this.draft.value, ...change };
  }

  withValue(slot: string, text: string): { values: Values } {
    return { values: { ...this.draft.value.values, [slot]: text } };
  }

  /** Photos are scaled one at a time, to spare a small phone's memory. */
  addPhoto(prepare: () => Promise<Photo | undefined>): void {
    this.inTurn(async () => {
      const photo = await prepare();
      if (!photo) return;
      this.unwritten = [...this.unwritten, photo];
      this.change({ photos: [...new Set([...this.draft.value.photos, photo.sha256])] });
    });
  }

  /** Waits for photos that are still being scaled. Undefined if it failed, or was saved already. */
  save(readingOf: (draft: Draft) => Reading, deviceId: string): Promise<Entry | undefined> {
    return this.inTurn(async () => {
      const draft = this.draft.value;
      const entry = await saveDraft(draft, readingOf(draft), this.unwritten, deviceId);
      this.isClosed = true;
      return entry;
    });
  }

  discard(): Promise<unknown> {
    return this.inTurn(async () => {
      await discardDraft(this.draft.value);
      this.isClosed = true;
    });
  }

  private async write(): Promise<void> {
    if (!this.isChanged) return;
    this.isChanged = false;
    const photos = this.unwritten;
    const { id, revision } = await writeDraft(this.draft.value, photos);
    this.unwritten = this.unwritten.filter((photo) => !photos.includes(photo));
    this.draft.value = { ...this.draft.value, id, revision };
    this.failure.value = undefined;
  }

  private inTurn<T>(step: () => Promise<T>): Promise<T | undefined> {
    const result = this.lastStep
      .then(() => (this.isClosed ? undefined : step()))
      .catch((error) => {
        this.failure.value = error;
        return undefined;
      });
    this.lastStep = result;
    return result;
  }
}
