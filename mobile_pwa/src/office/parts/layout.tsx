/** The frame of a page, and the blocks that pages are made of. */
import { ArrowLeft } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";

interface BlockProps {
  title: string;
  lead?: ComponentChildren;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Fluxledger`;
  }, [title]);
}

export function Page(props: BlockProps & { back?: { href: string; label: string } }) {
  useTitle(props.title);
  return (
    <div class="page stack">
      <header class="heading">
        <div class="stack">
          {props.back && (
            <a class="back row" href={props.back.href}>
              <ArrowLeft size={16} />
              {props.back.label}
            </a>
          )}
          <h1>{props.title}</h1>
          {props.lead && <p class="muted">{props.lead}</p>}
        </div>
        {props.actions && <div class="row">{props.actions}</div>}
      </header>
      {props.children}
    </div>
  );
}

export function Card({ title, lead, actions, children }: BlockProps) {
  return (
    <section class="card stack" aria-label={title}>
      <header class="heading">
        <div class="stack">
          <h2>{title}</h2>
          {lead && <p class="muted small">{lead}</p>}
        </div>
        {actions && <div class="row">{actions}</div>}
      </header>
      {children}
    </section>
  );
}

export type Fact = [name: string, value: ComponentChildren];

/** Names with their values. One with no value is left out. */
export function Facts({ facts, wide }: { facts: Fact[]; wide?: boolean }) {
  const given = facts.filter(([, value]) => value != null && value !== false && value !== "");
  return (
    <dl class={wide ? "facts wide" : "facts"}>
      {given.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A headline figure. With `href`, it leads to how the figure was worked out. */
export function Stat(props: { label: string; value: string; unit?: string; note?: string; href?: string }) {
  const Tag = props.href ? "a" : "div";
  return (
    <Tag class="card stat" href={props.href}>
      <span class="muted small">{props.label}</span>
      <span>
        <strong>{props.value}</strong> <span class="muted small">{props.unit}</span>
      </span>
      {props.note && <span class="muted small">{props.note}</span>}
    </Tag>
  );
}

export function Tabs({
  label,
  tabs,
}: {
  label: string;
  tabs: { href: string; label: string; current: boolean }[];
}) {
  return (
    <nav class="tabs" aria-label={label}>
      {tabs.map((tab) => (
        <a key={tab.href} href={tab.href} aria-current={tab.current ? "page" : undefined}>
          {tab.label}
        </a>
      ))}
    </nav>
  );
}

/** The API's sentences put a key or a value between backticks. */
export function withCode(text: string): ComponentChildren {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part));
}

export function Bullets({ lines }: { lines: string[] }) {
  if (!lines.length) return null;
  return (
    <ul class="bullets">
      {lines.map((line) => (
        <li key={line}>{line}</li>
      ))}
    </ul>
  );
}
