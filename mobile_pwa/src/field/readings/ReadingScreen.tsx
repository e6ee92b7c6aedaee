import { Pencil } from "lucide-preact";
import { useState } from "preact/hooks";
import { Button, Notice } from "../../design";
import { columnName, columnUnit, formatNumber } from "../../i18n";
import { ENVELOPE } from "../../plausible/columns";
import { FitCard } from "../chamber/FitCard";
import { checkOutcome } from "../forms/checks";
import { formNameOf, WHEN } from "../forms/definitions";
import { formTitle } from "../forms/layout";
import { Thumbnail } from "../forms/Photos";
import { StorageFailure } from "../forms/parts";
import type { Pack } from "../pack";
import { markOf } from "../rounds/marks";
import { Screen } from "../shell/Screen";
import type { Entry } from "../store/database";
import { correctedIds, isVoided, queueAgain, setAside, stands } from "../store/entries";
import { projectEntries } from "../store/state";
import { syncNow } from "../sync/engine";
import { refusalText, t } from "../text";
import { nameOf, StateBadge, valueText, voidStateOf, whenOf } from "./describe";
import { VoidButton, VoidNotice } from "./Voiding";

const SHOWN_ELSEWHERE = [...ENVELOPE.filter((name) => name !== "reason"), ...WHEN, "unit", "from", "to"];

function Values({ entry: { reading, person } }: { entry: Entry }) {
  const { position } = reading;
  const rows = Object.entries(reading)
    .filter(([column]) => !SHOWN_ELSEWHERE.includes(column))
    .map(([column, value]) => {
      const unit = Array.isArray(value) ? ` ${columnUnit(column)}` : "";
      const [stored, typed] = [valueText(column, value, reading) + unit, reading.entered?.[column]];
      return [columnName(column), typed ? t("reading.entered", { value: stored, typed }) : stored];
    });
  if (position) {
    const [lat = "", lon = ""] = [position.lat, position.lon].map((degrees) => formatNumber(degrees, 5));
    rows.push([
      columnName("position"),
      t("reading.position", { lat, lon, accuracy: position.accuracy_m ?? 0 }),
    ]);
  }
  if (person) rows.push([t("reading.person"), person]);
  return (
    <dl class="card facts">
      {rows.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            <bdi>{value}</bdi>
          </dd>
        </div>
      ))}
    </dl>
  );
}

function Refusal({ entry }: { entry: Entry }) {
  const [failure, setFailure] = useState<unknown>();
  return (
    <>
      <Notice tone="danger" title={t(entry.stored ? "reading.lacksPhotos" : "reading.refused")}>
        {entry.errors?.map((error) => (
          <p key={error.field + error.message}>{refusalText(error)}</p>
        ))}
      </Notice>
      <div class="actions">
        <Button class="grow" onClick={() => queueAgain(entry).then(syncNow, setFailure)}>
          {t("reading.retry")}
        </Button>
        {entry.state === "refused" && (
          <Button class="grow" onClick={() => setAside(entry).catch(setFailure)}>
            {t("reading.setAside")}
          </Button>
        )}
      </div>
      {failure && <StorageFailure error={failure} />}
    </>
  );
}

export function ReadingScreen({ entry, pack }: { entry: Entry; pack: Pack }) {
  const { reading, state } = entry;
  const { timezone } = pack.site;
  const name = nameOf(markOf(entry, timezone));
  const form = formTitle(formNameOf(reading));
  const successor = projectEntries.value.findLast((other) => other.replaces === entry.id);
  const isReplaced = correctedIds.value.has(entry.id) || (state === "aside" && successor);
  const isOpenToChange = !isReplaced && (voidStateOf(entry) ?? "kept") === "kept";
  const outcome = checkOutcome(reading, pack);
  return (
    <Screen title={name || form} subtitle={name && form} back="/readings">
      <p class="row spread">
        {whenOf(entry, timezone)}
        <StateBadge entry={entry} />
      </p>
      <VoidNotice entry={entry} />
      {outcome && <Notice tone={outcome.tone} title={outcome.headline} />}
      {!isReplaced && !isVoided(entry) && (state === "refused" || state === "aside") && (
        <Refusal entry={entry} />
      )}
      {"ch4_ppm" in reading && <FitCard reading={reading} limits={pack.thresholds} />}
      <Values entry={entry} />
      {reading.photos && (
        <div class="row">
          {reading.photos.map((sha256) => (
            <Thumbnail key={sha256} sha256={sha256} />
          ))}
        </div>
      )}
      {isReplaced && <Button href={`#/readings/${successor?.id}`}>{t("reading.seeCorrection")}</Button>}
      {isOpenToChange && (
        <Button variant="primary" icon={Pencil} href={`#/correct/${entry.id}`}>
          {t("reading.correct")}
        </Button>
      )}
      {isOpenToChange && stands(entry) && <VoidButton entry={entry} />}
    </Screen>
  );
}
