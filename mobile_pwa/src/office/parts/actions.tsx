/** Things that people do, which take time and can be refused. */
import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import type { ApiError, FieldError } from "../../api";
import { Button, type ButtonProps, Dialog, Notice } from "../../design";
import { t } from "../text";
import { asApiError, sentence } from "./loading";
import { toast } from "./toasts";

export function useAction() {
  const [state, setState] = useState<{ busy?: boolean; error?: ApiError }>({});
  // A second click can come before the button is drawn as disabled.
  const running = useRef(false);
  async function run(action: () => unknown): Promise<void> {
    if (running.current) return;
    running.current = true;
    setState({ busy: true });
    try {
      await action();
      setState({});
    } catch (error) {
      setState({ error: asApiError(error) });
    } finally {
      running.current = false;
    }
  }
  return { ...state, run };
}

/** The errors of the last refusal, for a form to show at its fields. The refusal itself passes on. */
export function useFieldErrors() {
  const [errors, setErrors] = useState<FieldError[]>([]);
  async function noting<T>(request: Promise<T>): Promise<T> {
    setErrors([]);
    return request.catch((error) => {
      setErrors(asApiError(error).errors);
      throw error;
    });
  }
  return [errors, noting] as const;
}

export function Refusal({ error }: { error?: ApiError }) {
  return error ? <Notice tone="danger">{sentence(error.message)}</Notice> : null;
}

export interface FormProps {
  submit: string;
  onSubmit: () => unknown;
  cancel?: string;
  onCancel?: () => void;
  danger?: boolean;
  disabled?: boolean;
  children?: ComponentChildren;
}

/** A refusal shows above the buttons, and what was typed stays. */
export function Form({
  submit,
  onSubmit,
  cancel = t("cancel"),
  onCancel,
  danger,
  disabled,
  children,
}: FormProps) {
  const action = useAction();
  function submitted(event: Event) {
    event.preventDefault();
    action.run(onSubmit);
  }
  return (
    <form class="stack form" onSubmit={submitted}>
      {children}
      <Refusal error={action.error} />
      <div class="row form-buttons">
        <Button type="submit" variant={danger ? "danger" : "primary"} disabled={disabled || action.busy}>
          {submit}
        </Button>
        {onCancel && <Button onClick={onCancel}>{cancel}</Button>}
      </div>
    </form>
  );
}

/** A form in a dialog, which closes once it has gone through. */
export function FormDialog(props: Omit<FormProps, "onCancel"> & { title: string; onClose: () => void }) {
  const { title, onClose, onSubmit, ...form } = props;
  async function submitAndClose() {
    await onSubmit();
    onClose();
  }
  return (
    <Dialog title={title} onClose={onClose}>
      <Form {...form} onSubmit={submitAndClose} onCancel={onClose} />
    </Dialog>
  );
}

/** Runs an action that has no form of its own, so that a refusal has to be told in passing. */
function useErrand() {
  const { busy, run } = useAction();
  const tell = (error: unknown) => toast(sentence(asApiError(error).message), "danger");
  return { busy, run: (action: () => unknown) => run(() => Promise.resolve().then(action).catch(tell)) };
}

export function ActionButton({ action, ...button }: ButtonProps & { action: () => unknown }) {
  const { busy, run } = useErrand();
  return <Button {...button} disabled={busy || button.disabled} onClick={() => run(action)} />;
}

/** A button that shows `dialog` until it calls `close`. */
export function Opens({
  dialog,
  ...button
}: ButtonProps & { dialog: (close: () => void) => ComponentChildren }) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button {...button} onClick={() => setOpen(true)} />
      {open && dialog(() => setOpen(false))}
    </>
  );
}

/** A button for what can't be undone: it says what will follow, and asks first. */
export function Confirms(props: { verb: string; title: string; consequence: string; action: () => unknown }) {
  const { verb, title, consequence, action } = props;
  const ask = (close: () => void) => (
    <FormDialog title={title} submit={verb} danger onSubmit={action} onClose={close}>
      <p>{consequence}</p>
    </FormDialog>
  );
  return (
    <Opens variant="quiet" dialog={ask}>
      {verb}
    </Opens>
  );
}

interface FileButtonProps {
  icon: LucideIcon;
  accept: string;
  onFile: (file: File) => unknown;
  primary?: boolean;
  children: ComponentChildren;
}

export function FileButton({ icon: Icon, accept, onFile, primary, children }: FileButtonProps) {
  const { busy, run } = useErrand();
  function chosen({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    const file = input.files?.[0];
    // Cleared, so that choosing the same file again counts as a change.
    input.value = "";
    if (file) run(() => onFile(file));
  }
  return (
    <label class={`button file-button ${primary ? "primary" : ""}`} aria-busy={busy}>
      <Icon />
      {children}
      <input class="visually-hidden" type="file" accept={accept} disabled={busy} onChange={chosen} />
    </label>
  );
}
