import { byId, element, factList } from "./dom.js";
import { clamp } from "./spans.js";

const TOOLTIP_GAP = 14;

export function hideTooltip() {
  byId("tooltip").hidden = true;
}

/**
 * Shows `details` beside the pointer, and inside the window.
 * @param {Details | null} details
 * @param {MouseEvent} pointer
 */
export function showTooltip(details, { clientX, clientY }) {
  const tooltip = byId("tooltip");
  tooltip.hidden = !details;
  if (!details) return;
  tooltip.replaceChildren(element("strong", "", details.title), factList(details.facts));
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  const { clientWidth, clientHeight } = document.documentElement;
  const fitsBelow = clientY + TOOLTIP_GAP + height < clientHeight;
  const left = clamp(clientX + TOOLTIP_GAP, 0, clientWidth - width - TOOLTIP_GAP);
  const top = fitsBelow ? clientY + TOOLTIP_GAP : Math.max(0, clientY - TOOLTIP_GAP - height);
  tooltip.style.transform = `translate(${left}px, ${top}px)`;
}

/**
 * Where the pointer is, from the top left corner of `target`.
 * @param {MouseEvent} pointer
 * @param {Element} target
 * @returns {Point}
 */
export function pointWithin(pointer, target) {
  const box = target.getBoundingClientRect();
  return { x: pointer.clientX - box.left, y: pointer.clientY - box.top };
}

/**
 * Shows details of whatever is under the pointer, or under a tap, within `target`.
 * @param {HTMLElement | SVGElement} target
 * @param {(point: Point) => Details | null} detailsAt
 */
export function explainOnHover(target, detailsAt) {
  /** @param {Event} event */
  const explain = (event) => {
    const pointer = /** @type {MouseEvent} */ (event);
    showTooltip(detailsAt(pointWithin(pointer, target)), pointer);
  };
  target.addEventListener("mousemove", explain);
  target.addEventListener("mouseleave", hideTooltip);
}
