// What part of the world a canvas shows.

import { clamp } from '../model/geometry.js';
/** @import {Box, Point} from '../model/types.js' */

export class Camera {
  /** The world's point at the top left corner. */
  x = 0;
  y = 0;
  /** Pixels for a unit of the world. */
  zoom = 1;

  /** @param {number} width @param {number} height In CSS pixels. */
  constructor(width, height) {
    this.width = width;
    this.height = height;
  }

  /** @param {Point} point @returns {Point} */
  toScreen(point) {
    return [(point[0] - this.x) * this.zoom, (point[1] - this.y) * this.zoom];
  }

  /** @param {Point} point @returns {Point} */
  toWorld(point) {
    return [this.x + point[0] / this.zoom, this.y + point[1] / this.zoom];
  }

  /** @returns {Box} */
  box(margin = 0) {
    return [
      ...this.toWorld([-margin, -margin]),
      ...this.toWorld([this.width + margin, this.height + margin]),
    ];
  }

  /** @param {number} dx @param {number} dy */
  pan(dx, dy) {
    [this.x, this.y] = this.toWorld([-dx, -dy]);
  }

  /** @param {number} factor @param {Point} pivot The pixel that stays in place. */
  zoomBy(factor, pivot) {
    const [x, y] = this.toWorld(pivot);
    this.zoom = clamp(this.zoom * factor, 1e-11, 1e8);
    [this.x, this.y] = [x - pivot[0] / this.zoom, y - pivot[1] / this.zoom];
  }

  /** @param {Box} box @param {Box} margins The pixels to leave free at the left, top, right and bottom. */
  fit(box, margins) {
    const [left, top, right, bottom] = box[0] <= box[2] ? box : [0, 0, 0, 0];
    const width = Math.max(50, this.width - margins[0] - margins[2]);
    const height = Math.max(50, this.height - margins[1] - margins[3]);
    const zoom = Math.min(width / (right - left), height / (bottom - top));
    this.zoom = Number.isFinite(zoom) ? zoom : 1;
    this.x = (left + right) / 2 - (margins[0] + width / 2) / this.zoom;
    this.y = (top + bottom) / 2 - (margins[1] + height / 2) / this.zoom;
  }

  /** A camera that sees so many pixels more on each side. @param {number} margin */
  widened(margin) {
    const wide = new Camera(this.width + 2 * margin, this.height + 2 * margin);
    [wide.x, wide.y] = this.toWorld([-margin, -margin]);
    wide.zoom = this.zoom;
    return wide;
  }
}
