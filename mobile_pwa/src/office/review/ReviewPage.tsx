/** One queue of all that may be a slip, and what was confirmed. */
import { CircleCheck } from "lucide-preact";
import { useState } from "preact/hooks";
import { Button, Empty, Notice } from "../../design";
import { capture } from "../api/capture";
import { Card, Page, Tabs, withCode } from "../parts/layout";
import { Failure, Loaded, sentence, useLoad } from "../parts/loading";
import { Pager, usePages, useSlices } from "../parts/paging";
import { Table } from "../parts/Table";
import { useProject } from "../projects/current";
import { summaryOf, timeOf, titleOf } from "../readings/describe";
import { Findings } from "../results/Findings";
import { stepHolding } from "../setup/steps";
import { route } from "../shell/router";
import { t } from "../text";
import { partOf, QueueItem } from "./QueueItem";
import { loadQueue, type Queue } from "./queue";
import { SelectionBar } from "./SelectionBar";
import { VoidRequests } from "./VoidRequests";
import "./review.css";

const ITEMS_A_PAGE = 10;

export function ReviewPage({ item: tab }: { item?: string }) {
  const { id, link, canManage } = useProject();
  const load = useLoad(() => loadQueue(id), [id]);
  const isConfirmed = tab === "confirmed";
  return (
    <Page title={t("nav.review")} lead={t(canManage ? "review.lead" : "review.leadReader")}>
      <Tabs
        label={t("nav.review")}
        tabs={[
          { href: link(["review"]), label: t("review.open"), current: !isConfirmed },
          { href: link(["review", "confirmed"]), label: t("review.confirmed"), current: isConfirmed },
        ]}
      />
      {/* What was just settled is not left there to be settled again. */}
      <Loaded of={load.busy ? { ...load, data: undefined } : load}>
        {(queue) => (
          <>
            <Unknown queue={queue} retry={load.reload} />
            {!isConfirmed && <VoidRequests voids={queue.voids} onChanged={load.reload} />}
            {isConfirmed ? <Confirmed queue={queue} /> : <Open queue={queue} onChanged={load.reload} />}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Unknown({ queue: { unknown }, retry }: { queue: Queue; retry: () => void }) {
  const { link } = useProject();
  if (unknown?.status !== 422) return unknown ? <Failure error={unknown} retry={retry} /> : null;
  return (
    <Notice tone="warning" title={t("review.notCalculated")}>
      <p>
        {withCode(sentence(unknown.message))}{" "}
        <a href={link(["setup", stepHolding(unknown.message)])}>{t("nav.setup")}</a>
      </p>
    </Notice>
  );
}

function Open({ queue, onChanged }: { queue: Queue; onChanged: () => void }) {
  const { link, canManage } = useProject();
  const [ticked, setTicked] = useState<Record<string, string[] | undefined>>({});
  const named = queue.items.filter(({ key }) => key === route.value.query.item);
  const items = named.length ? named : queue.items;
  const pages = useSlices(items, ITEMS_A_PAGE);
  const parts = items.flatMap((item) => {
    const ids = ticked[item.key];
    return ids ? [partOf(item, ids)] : [];
  });
  if (!items.length && queue.voids.length) return null;
  if (!items.length)
    return (
      <div class="card">
        <Empty icon={CircleCheck} title={t(queue.unknown ? "review.noFlags" : "review.none")}>
          {!queue.unknown && <p>{t("review.noneHint")}</p>}
        </Empty>
      </div>
    );
  return (
    <>
      {items.length < queue.items.length && (
        <a href={link(["review"])}>{t("review.whole", { count: queue.items.length })}</a>
      )}
      {pages.items.map((item) => (
        <QueueItem
          key={item.key}
          item={item}
          ticked={ticked[item.key]}
          onTick={(ids) => setTicked({ ...ticked, [item.key]: ids })}
          onChanged={onChanged}
        />
      ))}
      {queue.hasMoreFlagged && <Notice>{t("review.more")}</Notice>}
      <div class="row spread">
        {canManage && items.length > 1 && (
          <Button
            variant="quiet"
            onClick={() => setTicked(Object.fromEntries(items.map(({ key, ids }) => [key, ids])))}
          >
            {t("review.selectAll", { count: items.length })}
          </Button>
        )}
        <Pager of={pages} />
      </div>
      <SelectionBar parts={parts} onChanged={onChanged} onClear={() => setTicked({})} />
    </>
  );
}

function Confirmed({ queue }: { queue: Queue }) {
  const { id, link, siteTime } = useProject();
  const pages = usePages(
    (after) => capture.readings(id, { confirmed: true, order: "newest", after, limit: 25 }),
    [id],
  );
  return (
    <>
      {queue.confirmed.length > 0 && (
        <Card title={t("review.confirmedFindings")}>
          <Findings findings={queue.confirmed} actions />
        </Card>
      )}
      <Card title={t("review.confirmedReadings")}>
        <Loaded of={pages}>
          {({ items, confirmed }) => (
            <Table
              label={t("review.confirmedReadings")}
              rows={items.map((reading) => ({ reading, ...confirmed[reading.id] }))}
              empty={t("form.none")}
              columns={[
                {
                  head: t("reading"),
                  cell: ({ reading }) => <a href={link(["readings", reading.id])}>{titleOf(reading)}</a>,
                },
                { head: t("reading.taken"), cell: ({ reading }) => timeOf(reading) },
                { head: t("reading.values"), cell: ({ reading }) => summaryOf(reading) },
                { head: t("reason"), cell: ({ reason }) => <span class="lines">{reason}</span> },
                { head: t("review.confirmed"), cell: ({ author, at }) => at && `${author}, ${siteTime(at)}` },
              ]}
            />
          )}
        </Loaded>
        <Pager of={pages} />
      </Card>
    </>
  );
}
