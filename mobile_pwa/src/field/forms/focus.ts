/** Moving through a form with the keypad's Enter key, so that a reading takes its numbers and one tap. */

function entryInputs(form: HTMLFormElement): HTMLInputElement[] {
  return [
    ...form.querySelectorAll<HTMLInputElement>(".entry :is(input[type=text], input[type=date], select)"),
  ];
}

export function focusFirstEmpty(form: HTMLFormElement | null): void {
  const first = form && entryInputs(form).find((input) => !input.value);
  // Focus would open a list or a calendar unasked.
  if (first?.type === "text") first.focus();
}

/** The next empty input, or none. Enter in an empty one of several values passes over the rest of them. */
export function inputAfter(current: HTMLInputElement): HTMLInputElement | undefined {
  const inputs = current.form ? entryInputs(current.form) : [];
  const passed = current.value ? null : current.closest(".slots");
  return inputs
    .slice(inputs.indexOf(current) + 1)
    .find((input) => !input.value && !passed?.contains(input) && !input.closest(".optional"));
}

export function focusFirstError(form: HTMLFormElement | null): void {
  const wrong = form?.querySelector<HTMLElement>("[aria-invalid=true]");
  wrong?.closest("details")?.setAttribute("open", "");
  wrong?.focus();
  (wrong ?? form?.querySelector("[role=alert]"))?.scrollIntoView({ block: "center" });
}
