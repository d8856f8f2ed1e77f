import { styleValue } from "./dom.js";

const STRIPE_TILE = 6;

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string} ground
 * @param {string} stripe
 * @param {1 | -1} lean
 */
function stripes(context, ground, stripe, lean) {
  const tile = document.createElement("canvas");
  tile.width = tile.height = STRIPE_TILE;
  const pen = /** @type {CanvasRenderingContext2D} */ (tile.getContext("2d"));
  pen.fillStyle = ground;
  pen.fillRect(0, 0, STRIPE_TILE, STRIPE_TILE);
  pen.strokeStyle = stripe;
  pen.lineWidth = 1.6;
  for (const x of [-STRIPE_TILE, 0, STRIPE_TILE]) {
    pen.moveTo(x - lean * STRIPE_TILE, -STRIPE_TILE);
    pen.lineTo(x + 2 * lean * STRIPE_TILE, 2 * STRIPE_TILE);
  }
  pen.stroke();
  return /** @type {CanvasPattern} */ (context.createPattern(tile, "repeat"));
}

/** A canvas with the page's colours, patterns and type. */
export class Brush {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.family = styleValue("font");
    this.paper = styleValue("paper");
    this.ink = styleValue("ink");
    this.muted = styleValue("muted");
    this.rule = styleValue("rule");
    this.grid = styleValue("grid");
    this.late = styleValue("late");
    this.setup = styleValue("setup");
    this.offShift = styleValue("off-shift");
    this.warmUp = styleValue("warm-up");
    this.down = stripes(this.context, styleValue("down-ground"), styleValue("down"), -1);
    this.outOfUse = stripes(this.context, this.offShift, this.muted, -1);
    this.rework = stripes(this.context, "transparent", this.paper, 1);
  }

  /**
   * Empties the canvas, and gives it this size in CSS pixels at the screen's full sharpness.
   * @param {number} width
   * @param {number} height
   * @param {number} sharpness
   */
  reset(width, height, sharpness) {
    const { context } = this;
    const [across, down] = [Math.round(width * sharpness), Math.round(height * sharpness)];
    if (context.canvas.width !== across) context.canvas.width = across;
    if (context.canvas.height !== down) context.canvas.height = down;
    context.setTransform(sharpness, 0, 0, sharpness, 0, 0);
    context.textBaseline = "middle";
    this.box(this.paper, 0, 0, width + 1, height + 1);
  }

  /** @type {(fill: string | CanvasPattern, x: number, y: number, w: number, h: number) => void} */
  box(fill, x, y, width, height) {
    this.context.fillStyle = fill;
    this.context.fillRect(x, y, width, height);
  }

  /** @type {(size: number, bold?: boolean) => void} */
  setFont(size, bold = false) {
    this.context.font = `${bold ? 600 : 400} ${size}px ${this.family}`;
  }

  /** @param {string} text */
  widthOf(text) {
    return this.context.measureText(text).width;
  }

  /**
   * Writes `text` from `x`, cut short with an ellipsis if it is wider than `room`.
   * @type {(text: string, colour: string, x: number, y: number, room?: number) => void}
   */
  write(text, colour, x, y, room = Infinity) {
    let shown = text;
    if (this.widthOf(text) > room) {
      const characters = [...text].slice(0, room / 3);
      do {
        shown = `${characters.join("")}…`;
      } while (this.widthOf(shown) > room && characters.pop());
    }
    this.context.fillStyle = colour;
    this.context.fillText(shown, x, y);
  }
}
