import { go } from "../route";
import { t } from "../text";

/** Opens a scanned or pasted link, or gives the reason why not. */
export function followLink(text: string): string | undefined {
  const [, origin, kind, value] = /^(https?:\/\/[^/#]+)[^#]*#(enrol|well)=(.+)$/.exec(text.trim()) ?? [];
  if (!origin) return t("scan.notOurs");
  // A well's label outlives a change of the server's address. A code is good only where it was made.
  if (kind === "enrol" && origin !== location.origin) return t("scan.otherServer", { origin });
  go(`${kind}=${value}`, { replace: true });
  return undefined;
}
