import { Check, Copy } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import { Button, Dialog, Field } from "../../design";
import { t } from "../text";
import { Form, type FormProps } from "./actions";

/** A link, token or key that the server shows only once. */
export function Secret({ label, value, hint }: { label: string; value: string; hint: string }) {
  const input = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState(false);
  async function copy() {
    // Over plain HTTP there is no clipboard, and the selection is what is left.
    input.current?.select();
    await navigator.clipboard?.writeText(value).then(
      () => setCopied(true),
      () => setCopied(false),
    );
  }
  return (
    <Field label={label} hint={hint}>
      {(control) => (
        <div class="secret">
          <input {...control} ref={input} readOnly value={value} />
          <Button icon={copied ? Check : Copy} onClick={copy}>
            {t(copied ? "copied" : "copy")}
          </Button>
        </div>
      )}
    </Field>
  );
}

interface RevealsProps<Made> extends Pick<FormProps, "submit" | "children" | "disabled"> {
  title: string;
  make: () => Promise<Made>;
  reveal: (made: Made) => ComponentChildren;
  onMade?: () => void;
  onClose: () => void;
}

/** A form in a dialog that stays open, to show the secret that it made. */
export function Reveals<Made>({ title, make, reveal, onMade, onClose, ...form }: RevealsProps<Made>) {
  const [made, setMade] = useState<Made>();
  function close() {
    if (made) onMade?.();
    onClose();
  }
  return (
    <Dialog title={title} onClose={close}>
      {made ? (
        <Form key="made" submit={t("done")} onSubmit={close}>
          {reveal(made)}
        </Form>
      ) : (
        <Form {...form} onSubmit={async () => setMade(await make())} onCancel={close} />
      )}
    </Dialog>
  );
}
