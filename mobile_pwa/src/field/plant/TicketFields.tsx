import { History } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { Button } from "../../design";
import { formatDate } from "../../i18n";
import { Columns } from "../forms/ColumnField";
import type { FormState } from "../forms/FormState";
import { keepFocus } from "../forms/NumberInput";
import { go } from "../route";
import type { Draft } from "../store/database";
import { t } from "../text";
import { has, isBlank, nextTicketNumber, otherTicketOf, setStoredTare, typeIn, weightText } from "./tickets";
import { knownPlates, storedTareOf, truckOf } from "./trucks";
import { netOf } from "./weighings";

const MOST_PLATES_OFFERED = 3;

/** Leaves the keypad up, and once the form is drawn again moves on to the next weight to type. */
function Offer({ onTake, children }: { onTake: () => void; children: ComponentChildren }) {
  function take({ currentTarget }: MouseEvent) {
    const { form } = currentTarget as HTMLButtonElement;
    onTake();
    queueMicrotask(() =>
      [...(form?.querySelectorAll<HTMLInputElement>(".weights input") ?? [])]
        .find((one) => !one.value)
        ?.focus(),
    );
  }
  return (
    <button type="button" class="button offer" onMouseDown={keepFocus} onClick={take}>
      {children}
    </button>
  );
}

function KnownPlates({ form }: { form: FormState }) {
  const typed = truckOf(form.draft.values.plate);
  if (knownPlates.value.has(typed)) return null;
  const like = [...knownPlates.value].filter(([truck]) => truck.includes(typed));
  return (
    <div class="offers">
      {like.slice(0, MOST_PLATES_OFFERED).map(([truck, plate]) => (
        <Offer key={truck} onTake={() => form.type("plate", plate)}>
          <bdi>{plate}</bdi>
        </Offer>
      ))}
    </div>
  );
}

/** A truck that comes back is often begun as a new one. A plate alone is then not worth a second ticket. */
function OtherTicket({ form: { draft, editor }, other }: { form: FormState; other: Draft }) {
  async function open() {
    if (isBlank({ ...draft, values: { ...draft.values, plate: "" } })) await editor.discard();
    go(`/draft/${other.id}`, { replace: true });
  }
  return <Button onClick={open}>{t("ticket.openThat")}</Button>;
}

function TareOffer({ form: { draft, reading, editor } }: { form: FormState }) {
  const tare = !has(draft, "tare_t") && storedTareOf(reading.plate, reading.corrects);
  if (!tare) return null;
  return (
    <Offer onTake={() => setStoredTare(editor, tare)}>
      <History size={22} />
      <span class="list-text">
        {t("ticket.takeTare", { tare: weightText(tare.tare_t, draft) })}
        <span class="muted small">{t("ticket.weighedOn", { day: formatDate(tare.day) })}</span>
      </span>
    </Offer>
  );
}

function TakenTare({ form: { draft, reading, editor, oddities } }: { form: FormState }) {
  const { tare_day } = draft.values;
  const stale = oddities.find(({ column }) => column === "tare_stored");
  return (
    <div class="taken-tare">
      <span class="list-text">
        <strong>{t("ticket.storedTare", { tare: weightText(Number(reading.tare_t), draft) })}</strong>
        <span class={stale ? "odd small" : "muted small"}>
          {stale?.text ?? (tare_day && t("ticket.weighedOn", { day: formatDate(tare_day) }))}
        </span>
      </span>
      <Offer onTake={() => setStoredTare(editor, undefined)}>{t("ticket.dropTare")}</Offer>
    </div>
  );
}

function Net({ form: { reading, draft } }: { form: FormState }) {
  const net = netOf({ ...reading, tonnes: undefined });
  return (
    <p class="net">
      {t("ticket.net")}
      <output>
        <bdi>{net >= 0 ? weightText(net, draft) : "–"}</bdi>
      </output>
    </p>
  );
}

/** In the order of the weighings: waste comes loaded, and compost's truck comes empty. */
export function TicketFields({ form: plain }: { form: FormState }) {
  const { draft, editor, layout } = plain;
  const isStored = has(draft, "tare_stored");
  // Without its column, a stored tare has no input, and no choice of unit reaches it.
  const measured = layout.measured.filter(({ name }) => !(isStored && name === "tare_t"));
  const form: FormState = {
    ...plain,
    layout: { ...layout, measured },
    type: (slot, text) => typeIn(editor, slot, text),
  };
  const columns = (...names: string[]) => names.flatMap((one) => measured.filter(({ name }) => name === one));
  const weights = draft.form === "compost" ? columns("tare_t", "gross_t") : columns("gross_t", "tare_t");
  const other = otherTicketOf(draft);
  const number = !has(draft, "ticket") && !draft.replaces && nextTicketNumber(draft);
  return (
    <>
      <Columns columns={columns("plate")} form={form} />
      {other ? <OtherTicket form={form} other={other} /> : <KnownPlates form={form} />}
      {isStored ? <TakenTare form={form} /> : <TareOffer form={form} />}
      <div class="weights">
        <Columns columns={weights.map((column) => ({ ...column, required: true }))} form={form} />
      </div>
      <Net form={form} />
      <div class="optional stack tight">
        <p class="muted small">{t("ticket.printed")}</p>
        <Columns columns={columns("tonnes", "ticket")} form={form} />
        {number && (
          <Offer onTake={() => form.type("ticket", number)}>{t("ticket.takeNumber", { number })}</Offer>
        )}
      </div>
    </>
  );
}
