import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

const CLEARANCE_PX = 8;

/** It grows with its warnings and with the text's size, and keeps the field that is being typed in clear. */
export function SaveBar({ children }: { children: ComponentChildren }) {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const bar = element.current as HTMLDivElement;
    const { style } = document.documentElement;
    function keepClear() {
      const isAtTheSide = getComputedStyle(bar).position === "fixed";
      style.scrollPaddingBottom = `calc(${(isAtTheSide ? 0 : bar.offsetHeight) + CLEARANCE_PX}px + var(--keypad, 0px))`;
      const field = document.activeElement;
      if (!field?.matches("form :is(input, textarea)")) return;
      field.scrollIntoView({ block: "nearest" });
      // Where its label does not fit as well, the browser shows the label.
      const coveredPx = field.getBoundingClientRect().bottom - bar.getBoundingClientRect().top;
      if (!isAtTheSide && field.matches(".reading input") && coveredPx > 0) scrollBy(0, coveredPx);
    }
    const sizes = new ResizeObserver(keepClear);
    sizes.observe(bar);
    visualViewport?.addEventListener("resize", keepClear);
    document.addEventListener("focusin", keepClear);
    return () => {
      sizes.disconnect();
      visualViewport?.removeEventListener("resize", keepClear);
      document.removeEventListener("focusin", keepClear);
      style.scrollPaddingBottom = "";
    };
  }, []);
  return (
    <div ref={element} class="save-bar">
      {children}
    </div>
  );
}
