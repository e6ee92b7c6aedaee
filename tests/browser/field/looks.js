/** What is wrong with the screen as it is laid out now, in a window of this width. */
(widthPx) => {
  const faults = new Set();
  const note = (fault, element) => faults.add(`${fault}: ${element.outerHTML.slice(0, 140)}`);
  const top = document.querySelector("dialog[open]") ?? document.body;
  // The map is cut off by design, and a name too long for the bar ends in an ellipsis.
  const isShown = (element) =>
    element.checkVisibility() && !element.closest(".leaflet-pane, .visually-hidden, h1.site, option, textarea");

  if (document.documentElement.scrollWidth > widthPx) faults.add("wider than the screen");

  const texts = document.createTreeWalker(top, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  while (texts.nextNode()) {
    const holder = texts.currentNode.parentElement;
    if (!texts.currentNode.data.trim() || !isShown(holder) || holder.closest("svg")) continue;
    range.selectNode(texts.currentNode);
    const text = range.getBoundingClientRect();
    for (let box = holder; box; box = box.parentElement) {
      if (["inline", "contents"].includes(getComputedStyle(box).display)) continue;
      const { left, right } = box.getBoundingClientRect();
      if (text.left < left - 1 || text.right > right + 1) note("text leaves its box", holder);
      if (getComputedStyle(box).position === "fixed" || box.matches("dialog")) break;
    }
    for (const { 0: word, index } of texts.currentNode.data.matchAll(/\p{L}{2,}|\d{2,}/gu)) {
      range.setStart(texts.currentNode, index);
      range.setEnd(texts.currentNode, index + word.length);
      const parts = [...range.getClientRects()].filter((part) => part.width > 0);
      const wouldFit = parts.reduce((sum, part) => sum + part.width, 0) < 0.6 * widthPx;
      if (wouldFit && parts.at(-1)?.top > parts[0]?.top + 5) note(`"${word}" is broken`, holder);
    }
  }

  for (const control of top.querySelectorAll("a[href], button, input, select, textarea, summary")) {
    if (!control.checkVisibility()) continue;
    // A checkbox is pressed by its label.
    const target = control.closest("label") ?? control;
    const { width, height } = target.getBoundingClientRect();
    if (Math.min(width, height) < 47.5) note("under 48 px", control);
    if (control.inputMode === "decimal" && control.scrollWidth > control.clientWidth + 1) {
      note(`${control.value} is cut off`, control);
    }

    // As far as the browser scrolls for a control that gets the focus. An input must then be whole in sight.
    target.scrollIntoView({ block: "nearest" });
    const box = target.getBoundingClientRect();
    const isClear = (share) =>
      target.contains(document.elementFromPoint(box.left + box.width / 2, box.top + box.height * share));
    const isInSight = control.matches("input[type=text]")
      ? [0.1, 0.9].every(isClear)
      : [0.1, 0.5, 0.9].some(isClear);
    if (!isInSight) note("covered", control);
  }
  scrollTo(0, 0);
  top.scrollTo(0, 0);
  return [...faults];
};
