import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";

export interface ButtonProps {
  variant?: "primary" | "danger" | "quiet";
  icon?: LucideIcon;
  /** Names a button that shows only its icon. */
  label?: string;
  /** Makes it a link. */
  href?: string;
  download?: string;
  type?: "button" | "submit";
  disabled?: boolean;
  class?: string;
  onClick?: (event: MouseEvent) => void;
  children?: ComponentChildren;
}

export function Button(props: ButtonProps) {
  const { variant, icon: Icon, label, href, download, type = "button", disabled, onClick, children } = props;
  const shared = {
    class: ["button", variant, children === undefined && "icon-only", props.class].filter(Boolean).join(" "),
    "aria-label": label,
    title: label,
    onClick,
    children: [Icon && <Icon key="icon" size={22} />, children],
  };
  return href ? (
    <a href={href} download={download} {...shared} />
  ) : (
    <button type={type} disabled={disabled} {...shared} />
  );
}
