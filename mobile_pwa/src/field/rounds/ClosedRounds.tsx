/** A round that the office closes leaves the pack. The phone remembers those it has had, to say so. */
import { effect } from "@preact/signals";
import { Button, Notice } from "../../design";
import { formatPeriod, roundName } from "../../i18n";
import type { Round } from "../pack";
import { preference } from "../store/preferences";
import { pack, packs } from "../store/state";
import { t } from "../text";

const had = preference<Record<string, Pick<Round, "kind" | "period"> & { projectId: string }>>("rounds", {});

effect(() => {
  const open = packs.value.flatMap(({ projectId, pack }) =>
    pack.rounds.map(({ id, kind, period }) => [id, { projectId, kind, period }]),
  );
  had.value = { ...had.peek(), ...Object.fromEntries(open) };
});

function forget(id: string): void {
  had.value = Object.fromEntries(Object.entries(had.value).filter(([other]) => other !== id));
}

export function ClosedRounds() {
  const { site, rounds = [] } = pack.value ?? {};
  const gone = Object.entries(had.value).filter(
    ([id, { projectId }]) => projectId === site?.id && !rounds.some((round) => round.id === id),
  );
  return (
    <>
      {gone.map(([id, { kind, period }]) => (
        <Notice key={id} title={t("round.closed")}>
          <p>{t("round.named", { round: roundName(kind), period: formatPeriod(period) })}</p>
          <p>{t("round.closedHelp")}</p>
          <Button onClick={() => forget(id)}>{t("round.closedSeen")}</Button>
        </Notice>
      ))}
    </>
  );
}
