import { Printer, QrCode, Upload } from "lucide-preact";
import { useState } from "preact/hooks";
import { ApiError, type Capture } from "../../api";
import { Button, Notice, SelectField, TextField } from "../../design";
import { formatDate } from "../../i18n";
import { Standing, standingOf } from "../accounts/Tokens";
import { capture, links } from "../api/capture";
import { Confirms, FileButton, FormDialog, Opens, Refusal, useAction } from "../parts/actions";
import { Bullets, Card, Page } from "../parts/layout";
import { Loaded, useLoad } from "../parts/loading";
import { Reveals, Secret } from "../parts/Secret";
import { Table } from "../parts/Table";
import { useProject } from "../projects/current";
import { t } from "../text";

const VALID_MINUTES = [60, 1_440, 10_080] as const;
const MOST_PEOPLE = 30;
const MOST_NAME_CHARACTERS = 64;

export function PhonesPage() {
  const { id, project, siteTime } = useProject();
  const devices = useLoad(() => capture.devices(id), [id]);
  const enrol = (
    <Opens
      variant="primary"
      icon={QrCode}
      dialog={(close) => <Enrol onMade={devices.reload} onClose={close} />}
    >
      {t("phones.enrol")}
    </Opens>
  );
  const revoke = (device: Capture["Device"]) =>
    standingOf(device) === "active" && (
      <Confirms
        verb={t("revoke")}
        title={device.name}
        consequence={t("phones.revokeMeans")}
        action={() => capture.revokeDevice(id, device.id).then(devices.reload)}
      />
    );
  const people = (device: Capture["Device"]) => (
    <div class="row">
      {device.people?.join(", ")}
      {!device.revoked_at && (
        <Opens
          variant="quiet"
          dialog={(close) => <ChangePeople device={device} onSaved={devices.reload} onClose={close} />}
        >
          {t(device.people?.length ? "phones.changePeople" : "phones.addPeople")}
        </Opens>
      )}
    </div>
  );
  return (
    <Page title={t("nav.phones")} lead={t("phones.lead")} actions={enrol}>
      <Card title={t("phones.enrolled")}>
        <Loaded of={devices}>
          {(rows) => (
            <Table
              label={t("phones.enrolled")}
              rows={rows}
              empty={t("phones.none")}
              columns={[
                { head: t("phones.phone"), cell: (row) => <strong>{row.name}</strong> },
                { head: t("phones.people"), cell: people },
                { head: t("phones.since"), cell: (row) => formatDate(row.enrolled_at, project.timezone) },
                {
                  head: t("phones.lastSent"),
                  cell: (row) => (row.last_sent_at ? siteTime(row.last_sent_at) : t("never")),
                },
                { head: t("status"), cell: (row) => <Standing {...row} /> },
                { cell: revoke },
              ]}
            />
          )}
        </Loaded>
      </Card>
      <div class="columns">
        <QueueImport />
        {project.wells.length > 0 && (
          <Card title={t("labels")} lead={t("labels.lead")}>
            <div>
              <Button icon={Printer} href={links.labels(id)}>
                {t("labels.open", { count: project.wells.length })}
              </Button>
            </div>
          </Card>
        )}
      </div>
    </Page>
  );
}

/** One a line. The faults that the server would name by their place in a list are named here by the name. */
function peopleIn(typed: string): string[] {
  const people = [...new Set(typed.split("\n").map((line) => line.replace(/\s+/g, " ").trim()))].filter(
    Boolean,
  );
  const long = people.find((name) => [...name].length > MOST_NAME_CHARACTERS);
  if (long) throw new ApiError(422, t("phones.longName", { name: long, most: MOST_NAME_CHARACTERS }));
  if (people.length > MOST_PEOPLE)
    throw new ApiError(422, t("phones.tooMany", { count: people.length, most: MOST_PEOPLE }));
  return people;
}

function PeopleField(props: { value: string; onChange: (typed: string) => void }) {
  return (
    <TextField
      label={t("phones.people")}
      hint={t("phones.peopleHint", { most: MOST_PEOPLE })}
      rows={4}
      {...props}
    />
  );
}

function ChangePeople(props: { device: Capture["Device"]; onSaved: () => void; onClose: () => void }) {
  const { device, onSaved, onClose } = props;
  const { id } = useProject();
  const [typed, setTyped] = useState(device.people?.join("\n") ?? "");
  const save = () => capture.setPeople(id, device.id, peopleIn(typed)).then(onSaved);
  return (
    <FormDialog title={device.name} submit={t("save")} onSubmit={save} onClose={onClose}>
      <PeopleField value={typed} onChange={setTyped} />
      <p class="muted small">{t("phones.peopleMeans")}</p>
    </FormDialog>
  );
}

function Enrol(dialog: { onMade: () => void; onClose: () => void }) {
  const { id, siteTime } = useProject();
  const [name, setName] = useState("");
  const [people, setPeople] = useState("");
  const [minutes, setMinutes] = useState("60");
  const spans = VALID_MINUTES.map((value) => ({ value: String(value), label: t(`phones.valid.${value}`) }));
  const code = (enrolment: Capture["Enrolment"]) => (
    <>
      <p>{t("phones.scan", { name: enrolment.name })}</p>
      <img
        class="qr"
        src={`data:image/svg+xml,${encodeURIComponent(enrolment.qr_svg)}`}
        alt={t("phones.qr")}
      />
      <Secret
        label={t("phones.link")}
        value={enrolment.link}
        hint={t("phones.linkHint", { until: siteTime(enrolment.expires_at) })}
      />
      {/^(localhost|127\.|\[::1\])/.test(new URL(enrolment.link).hostname) && (
        <Notice tone="warning">{t("phones.loopback")}</Notice>
      )}
    </>
  );
  return (
    <Reveals
      {...dialog}
      title={t("phones.enrol")}
      submit={t("phones.makeCode")}
      make={() => capture.enrol(id, { name, people: peopleIn(people), valid_minutes: Number(minutes) })}
      reveal={code}
    >
      <TextField
        label={t("phones.name")}
        hint={t("phones.nameHint")}
        required
        value={name}
        onChange={setName}
      />
      <PeopleField value={people} onChange={setPeople} />
      <SelectField label={t("phones.validFor")} value={minutes} options={spans} onChange={setMinutes} />
    </Reveals>
  );
}

function QueueImport() {
  const { id } = useProject();
  const action = useAction();
  const [receipts, setReceipts] = useState<Capture["QueueReceipts"]>();
  function send(file: File) {
    setReceipts(undefined);
    return action.run(async () => setReceipts(await capture.importQueue(id, file)));
  }
  return (
    <Card title={t("queue")} lead={t("queue.lead")}>
      <div>
        <FileButton icon={Upload} accept=".json,application/json" onFile={send}>
          {t("queue.choose")}
        </FileButton>
      </div>
      <Refusal error={action.error} />
      {receipts && <QueueOutcome {...receipts} />}
    </Card>
  );
}

function QueueOutcome({
  results,
  photos_stored,
  photos_refused,
  void_requests = [],
}: Capture["QueueReceipts"]) {
  const count = (status: string) => results.filter((receipt) => receipt.status === status).length;
  const refused = results.flatMap(({ status, errors = [] }, index) => {
    const cause = errors.map(({ field, message }) => [field, message].filter(Boolean).join(": ")).join("; ");
    return status === "rejected" || status === "conflict"
      ? [t("queue.refused", { number: index + 1, cause })]
      : [];
  });
  const waiting = void_requests.filter(({ outcome }) => outcome === "waiting").length;
  const faults = [
    ...refused,
    ...void_requests.flatMap(({ errors = [] }) =>
      errors.map(({ message }) => t("queue.voidRefused", { cause: message })),
    ),
    ...Object.entries(photos_refused).map(([hash, cause]) =>
      t("queue.photoRefused", { hash: hash.slice(0, 8), cause }),
    ),
  ];
  return (
    <Notice
      tone={faults.length ? "warning" : "good"}
      title={t("queue.outcome", {
        stored: count("stored"),
        duplicate: count("duplicate"),
        refused: refused.length,
        photos: photos_stored,
      })}
    >
      {waiting > 0 && <p>{t("queue.voids", { count: waiting })}</p>}
      <Bullets lines={faults} />
    </Notice>
  );
}
