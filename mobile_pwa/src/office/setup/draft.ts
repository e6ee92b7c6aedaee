/** Unsaved edits to a project. They outlive a visit to another page, a reload and a session that ends. */
import { useEffect, useState } from "preact/hooks";
import { asObject, differences, type JsonObject } from "../forms/json";
import { useProject } from "../projects/current";

/** The version that the edits began from is kept with them, so that a later one is never overwritten. */
export interface Edits {
  etag: string;
  base: JsonObject;
  draft: JsonObject;
}

export function useDraft() {
  const { id, project, etag } = useProject();
  const key = `fluxledger.setup.${id}`;
  const [edits, setEdits] = useState<Edits | null>(() => JSON.parse(sessionStorage.getItem(key) ?? "null"));
  useEffect(() => {
    try {
      if (edits) sessionStorage.setItem(key, JSON.stringify(edits));
      else sessionStorage.removeItem(key);
    } catch {
      // Too large to keep. An older draft must not come back in its place.
      sessionStorage.removeItem(key);
    }
    const ask = (event: Event) => edits && event.preventDefault();
    addEventListener("beforeunload", ask);
    return () => removeEventListener("beforeunload", ask);
  }, [edits]);
  const current = edits ?? { etag, base: asObject(project), draft: asObject(project) };
  return {
    ...current,
    isEdited: edits !== null,
    change: (draft: JsonObject) =>
      setEdits(differences(current.base, draft).length ? { ...current, draft } : null),
    discard: () => setEdits(null),
  };
}
