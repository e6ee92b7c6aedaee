import { Paperclip } from "lucide-preact";
import { useContext } from "preact/hooks";
import { capture, links } from "../api/capture";
import { FileButton } from "../parts/actions";
import { useProject } from "../projects/current";
import { t } from "../text";
import { useWording } from "./Input";
import { type NodeProps, Rules } from "./schema";

/** A scanned certificate. It is stored at once, and the form holds its content hash. */
export function FileInput(props: NodeProps) {
  const { id } = useProject();
  const { readOnly } = useContext(Rules);
  const { label } = useWording(props);
  const hash = typeof props.value === "string" ? props.value : undefined;
  const upload = async (file: File) => props.onChange(await capture.putFile(id, file));
  return (
    <div class="field">
      <span class="label">{label}</span>
      <div class="row file-input">
        {hash && (
          <a href={links.file(id, hash)} target="_blank" rel="noopener">
            {t("form.openFile")}
          </a>
        )}
        {!readOnly && (
          <FileButton icon={Paperclip} accept="application/pdf,image/jpeg,image/png" onFile={upload}>
            {t(hash ? "form.replaceFile" : "form.attachFile")}
          </FileButton>
        )}
      </div>
    </div>
  );
}
