import { CircleCheck, Info, type LucideIcon, OctagonAlert, TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";

export type Tone = "neutral" | "good" | "info" | "warning" | "danger";

interface ToneProps {
  tone?: Tone;
  icon?: LucideIcon;
  children?: ComponentChildren;
}

const ICONS = { neutral: Info, good: CircleCheck, info: Info, warning: TriangleAlert, danger: OctagonAlert };

export function Badge({ tone = "neutral", icon: Icon, children }: ToneProps) {
  return (
    <span class={`badge tone-${tone}`}>
      {Icon && <Icon size={16} />}
      {children}
    </span>
  );
}

export function Notice({ tone = "info", icon, title, children }: ToneProps & { title?: string }) {
  const Icon = icon ?? ICONS[tone];
  return (
    <div class={`notice tone-${tone}`} role={tone === "danger" ? "alert" : "status"}>
      <Icon size={22} />
      <div class="stack">
        {title && <strong>{title}</strong>}
        {children}
      </div>
    </div>
  );
}

export function Progress({ done, total, label }: { done: number; total: number; label: string }) {
  return (
    <div class="progress" role="progressbar" aria-label={label} aria-valuenow={done} aria-valuemax={total}>
      <div style={{ width: `${total ? (100 * done) / total : 0}%` }} />
    </div>
  );
}

export function Empty({ icon: Icon, title, children }: Omit<ToneProps, "tone"> & { title: string }) {
  return (
    <div class="empty stack">
      {Icon && <Icon size={40} strokeWidth={1.5} />}
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Logo() {
  return (
    <span class="logo">
      <img src="/icon.svg" alt="" width={32} height={32} />
      Fluxledger
    </span>
  );
}
