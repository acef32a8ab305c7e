// Strokes, discs and labels on a canvas, seen through a camera.

import { along, clamp, lengthOf } from '../model/geometry.js';
/** @import {Camera} from './camera.js' */
/** @import {Point} from '../model/types.js' */

export const COLOURS = {
  paper: '#f8fafc',
  ink: '#0f172a',
  street: '#64748b',
  waiting: '#cbd5e1',
  served: '#2563eb',
  extra: '#f08c00',
  fault: '#dc2626',
  stale: '#dbe4f3',
  chosen: '#14b8a6',
  origin: '#15803d',
  end: '#7e22ce',
};

/** A canvas takes more than linear time in the size of one path. */
const BATCH = 32;
/** Text that is within this angle of the vertical reads upward, so that neighbours agree. */
const LEAN = 0.3;
const FONT = '11.5px system-ui, sans-serif';

/** Whether a label along this heading is turned round to be upright. @param {number} angle */
export const readsBackward = (angle) => Math.cos(angle + LEAN) < 0;

export class Pen {
  /** Gives the canvas the camera's size. @param {HTMLCanvasElement} canvas @param {Camera} camera */
  constructor(canvas, camera, density = devicePixelRatio) {
    const [width, height] = [camera.width, camera.height].map((size) =>
      Math.max(1, Math.round(size * density)),
    );
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.camera = camera;
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d', { alpha: false }));
    this.context.setTransform(density, 0, 0, density, 0, 0);
    Object.assign(this.context, { lineJoin: 'round', textAlign: 'center', textBaseline: 'middle' });
  }

  /** @param {string} colour */
  clear(colour) {
    this.context.fillStyle = colour;
    this.context.fillRect(0, 0, this.camera.width + 1, this.camera.height + 1);
  }

  /** @param {Point[][]} lines @param {string} colour @param {number} width @param {number[]} dashes */
  stroke(lines, colour, width, dashes = []) {
    const {
      context,
      camera: { x, y, zoom },
    } = this;
    Object.assign(context, { strokeStyle: colour, lineWidth: width });
    context.setLineDash(dashes);
    for (let first = 0; first < lines.length; first += BATCH) {
      context.beginPath();
      for (const line of lines.slice(first, first + BATCH)) {
        context.moveTo((line[0][0] - x) * zoom, (line[0][1] - y) * zoom);
        for (let at = 1; at < line.length; at++)
          context.lineTo((line[at][0] - x) * zoom, (line[at][1] - y) * zoom);
      }
      context.stroke();
    }
    context.setLineDash([]);
  }

  /**
   * An arrowhead on each line that has room for one.
   * @param {Point[][]} lines @param {string} colour @param {number} size
   */
  arrows(lines, colour, size) {
    for (const line of lines) {
      if (lengthOf(line) * this.camera.zoom < 4 * size) continue;
      const { point, angle } = along(line, 0.72);
      this.dart(point, angle, size, colour);
    }
  }

  /** @param {Point} point @param {number} angle @param {number} size @param {string} colour */
  dart(point, angle, size, colour) {
    const [{ context }, [x, y]] = [this, this.camera.toScreen(point)];
    context.beginPath();
    for (const [turn, reach] of [
      [0, 1],
      [2.4, 1],
      [Math.PI, 0.35],
      [-2.4, 1],
    ]) {
      context.lineTo(x + size * reach * Math.cos(angle + turn), y + size * reach * Math.sin(angle + turn));
    }
    context.fillStyle = colour;
    context.fill();
  }

  /** @param {Point} point @param {number} radius @param {string} fill @param {string} [rim] */
  disc(point, radius, fill, rim) {
    const { context } = this;
    context.beginPath();
    context.arc(...this.camera.toScreen(point), radius, 0, 2 * Math.PI);
    context.fillStyle = fill;
    context.fill();
    if (!rim) return;
    Object.assign(context, { strokeStyle: rim, lineWidth: 1.5 });
    context.stroke();
  }

  /**
   * Writes upright text, unless it is wider than `room`.
   * @param {string} text @param {Point} point
   * @param {{colour: string, angle?: number, below?: number, room?: number, halo?: boolean}} style
   */
  label(text, point, { colour, angle = 0, below = 0, room = Infinity, halo = true }) {
    const { context } = this;
    context.font = FONT;
    if (context.measureText(text).width > room) return;
    context.save();
    context.translate(...this.camera.toScreen(point));
    context.rotate(readsBackward(angle) ? angle + Math.PI : angle);
    Object.assign(context, { strokeStyle: COLOURS.paper, lineWidth: 3, fillStyle: colour });
    if (halo) context.strokeText(text, 0, below);
    context.fillText(text, 0, below);
    context.restore();
  }

  /**
   * Writes level text beside a point, so many pixels away in some direction.
   * @param {string} text @param {Point} point @param {number} gap @param {number} angle @param {string} colour
   */
  tag(text, point, gap, angle, colour) {
    const [{ context }, [x, y]] = [this, this.camera.toScreen(point)];
    Object.assign(context, {
      font: `600 ${FONT}`,
      strokeStyle: COLOURS.paper,
      lineWidth: 3,
      fillStyle: colour,
    });
    const aside =
      gap * Math.cos(angle) + (context.measureText(text).width / 2) * clamp(2 * Math.cos(angle), -1, 1);
    const down = (gap + 6) * Math.sin(angle);
    context.strokeText(text, x + aside, y + down);
    context.fillText(text, x + aside, y + down);
  }
}
