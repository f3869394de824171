// One picture of a sheet: flat with axes, or in 3D as a solid, with its colour scale and arrows.
"use strict";

const AXES = "xyz";
const INK = "#5d6878";

// The screen's right, up and towards the viewer, for a camera that keeps z upright.
function cameraBasis({ azimuth, elevation }) {
  const [sa, ca, se, ce] = [Math.sin(azimuth), Math.cos(azimuth), Math.sin(elevation), Math.cos(elevation)];
  return [[ca, sa, 0], [-sa * se, ca * se, ce], [sa * ce, -ca * ce, se]];
}

// The two axes that a flat sheet spans.
function planeOf(sheet) {
  return [[0, 1], [1, 2], [0, 2], [0, 1]][sheet.index];
}

class Picture {
  constructor(host, frameSet, tallest) {
    Object.assign(this, { frameSet, tallest });
    this.canvas = addElement(host, "canvas");
    this.canvas.setAttribute("role", "img");
    // Every pixel comes from this script, so the canvas is best kept in main memory.
    this.context = this.canvas.getContext("2d", { willReadFrequently: true });
  }

  // Sizes the canvas and rasterizes the sheet, unless the last picture had the same view. A camera makes it a solid.
  view(sheet, camera, hasScale) {
    const width = Math.max(this.canvas.clientWidth, 240), density = camera?.moving ? 1 : Math.max(2, devicePixelRatio);
    const key = JSON.stringify([sheet.index, camera, width, density]);
    if (key === this.key) return this.raster;
    const { shown, dimension } = this.frameSet;
    const basis = camera ? cameraBasis(camera) : [...planeOf(sheet), -1].map(axis => [0, 1, 2].map(k => Number(k === axis)));
    const [across, upright] = basis.map(direction => dot(direction.map(Math.abs), shown));
    const [left, right, top, bottom] = camera ? [8, hasScale ? 94 : 8, 8, 22] : [62, hasScale ? 94 : 16, 12, 42];
    const zoom = Math.min((width - left - right) / across, (this.tallest - top - bottom) / upright);
    const height = Math.round(dimension === 3 ? this.tallest : Math.max(zoom * upright + top + bottom, 200));
    const centre = [(left + width - right) / 2, (top + height - bottom) / 2];

    this.toScreen = point => {
      const place = [(point[0] - 0.5) * shown[0], (point[1] - 0.5) * shown[1], (point[2] - 0.5) * shown[2]];
      return [centre[0] + zoom * dot(basis[0], place), centre[1] - zoom * dot(basis[1], place), zoom * dot(basis[2], place)];
    };
    const scaleHeight = Math.min(Math.max(zoom * upright, 150), 320, height - 70);
    this.scaleBox = { x: Math.min(centre[0] + (zoom * across) / 2 + 22, width - 72), y: Math.max(centre[1] - scaleHeight / 2, 26), height: scaleHeight };
    Object.assign(this, { key, sheet, camera, basis, zoom, density, height });
    Object.assign(this.canvas, { width: Math.round(width * density), height: Math.round(height * density) });
    this.canvas.classList.toggle("turnable", Boolean(camera));
    const project = point => this.toScreen(point).map(value => value * density);
    return (this.raster = new Raster(sheet, project, this.canvas.width, this.canvas.height, Boolean(camera)));
  }

  show(image, description) {
    const { context } = this;
    this.canvas.setAttribute("aria-label", description);
    context.putImageData(image, 0, 0);
    context.setTransform(this.density, 0, 0, this.density, 0, 0);
    Object.assign(context, { font: `12px ${getComputedStyle(this.canvas).fontFamily}`, textBaseline: "middle", lineWidth: 1, strokeStyle: INK });
    if (this.camera) this.drawTriad();
    else this.drawAxes();
  }

  label(text, x, y, textAlign, widest) {
    Object.assign(this.context, { textAlign, fillStyle: INK }).fillText(text, x, y, widest);
  }

  line(x, y, dx, dy) {
    this.context.stroke(new Path2D(`M${x} ${y}l${dx} ${dy}`));
  }

  isRadius(axis) {
    return axis === 0 && this.frameSet.hasAxis;
  }

  drawAxes() {
    const { lower, size } = this.frameSet, [across, upright] = planeOf(this.sheet);
    const [left, bottom] = this.toScreen([0, 0, 0]), [right, top] = this.toScreen([1, 1, 1]);
    const ticks = (axis, wanted) => linearTicks(lower[axis], lower[axis] + size[axis], wanted)
      .map(({ at, label }) => ({ share: (at - lower[axis]) / size[axis], label: this.isRadius(axis) ? label.replace(/^−/, "") : label }));
    this.line(left, bottom + 5, right - left, 0);
    this.line(left - 5, bottom, 0, top - bottom);
    for (const { share, label } of ticks(across, (right - left) / 85)) {
      this.line(left + share * (right - left), bottom + 5, 0, 4);
      this.label(label, left + share * (right - left), bottom + 18, "center");
    }
    const upwards = ticks(upright, (bottom - top) / 65);
    for (const { share, label } of upwards) {
      this.line(left - 5, bottom + share * (top - bottom), -4, 0);
      this.label(label, left - 12, bottom + share * (top - bottom), "right");
    }
    const widest = Math.max(0, ...upwards.map(({ label }) => this.context.measureText(label).width));
    this.label(this.frameSet.axisLabel(across), (left + right) / 2, bottom + 34, "center");
    this.context.save();
    this.context.translate(Math.max(left - 24 - widest, 7), (top + bottom) / 2);
    this.context.rotate(-Math.PI / 2);
    this.label(this.frameSet.axisLabel(upright), 0, 0, "center");
    this.context.restore();
    if (this.frameSet.hasAxis) this.mark(new Path2D(`M${(left + right) / 2} ${top - 10}V${bottom + 5}`), [12, 4, 2, 4]);
  }

  // A line that shows on any colour.
  mark(path, dashes = []) {
    const { context } = this;
    context.save();
    context.setLineDash(dashes);
    for (const [strokeStyle, lineWidth] of [["#fff", 3.5], ["#1c2430", 1.5]]) {
      Object.assign(context, { strokeStyle, lineWidth }).stroke(path);
    }
    context.restore();
  }

  drawTriad() {
    for (let axis = 0; axis < 3; axis++) {
      const [x, y, dx, dy] = [30, this.height - 22, this.basis[0][axis], -this.basis[1][axis]];
      this.line(x, y, 18 * dx, 18 * dy);
      this.label(AXES[axis], x + 26 * dx, y + 26 * dy, "center");
    }
  }

  drawScale(name, table, [low, high], ticks) {
    const { x, y, height } = this.scaleBox, fill = this.context.createLinearGradient(0, y + height, 0, y);
    for (let i = 0; i <= 255; i += 5) fill.addColorStop(i / 255, cssColour(table, i));
    this.context.fillStyle = fill;
    this.context.fillRect(x, y, 13, height);
    this.label(name, x, y - 15, "left", this.canvas.width / this.density - x);
    for (const { at, label } of ticks) {
      const level = y + (height * (high - at)) / (high - low);
      this.line(x + 13, level, 4, 0);
      this.label(label, x + 20, level, "left", this.canvas.width / this.density - x - 20);
    }
  }

  // The flux within the sheet's plane. An arrow's length goes with the square root of its size, so that weak flow shows too.
  drawArrows(flux, fullSize) {
    const { arrows } = this.sheet, { shown, size } = this.frameSet, plane = planeOf(this.sheet);
    const [across, upright] = plane.map(axis => this.zoom * shown[axis]);
    const longest = Math.min(Math.max(across, upright) / 8, Math.sqrt((across * upright) / (arrows.length / 3)));
    const path = new Path2D();
    for (let i = 0; i < arrows.length; i += 3) {
      const [along, up] = plane.map(axis => flux[i + axis]);
      const length = longest * Math.sqrt(Math.min(1, Math.hypot(along, up) / fullSize));
      if (!(length > 2.5)) continue;
      const [x, y] = this.toScreen(arrows.subarray(i, i + 3)), head = Math.min(0.4 * length, 5.5), tip = length / 2;
      const angle = -Math.atan2((up * shown[plane[1]]) / size[plane[1]], (along * shown[plane[0]]) / size[plane[0]]);
      const arrow = new Path2D(`M${-tip} 0H${tip}M${tip - head} ${0.5 * head}L${tip} 0L${tip - head} ${-0.5 * head}`);
      path.addPath(arrow, new DOMMatrix().translate(x, y).rotate((angle * 180) / Math.PI));
    }
    for (const [strokeStyle, lineWidth] of [["rgb(20 10 50 / 45%)", 2.6], ["#fff", 1.2]]) {
      Object.assign(this.context, { strokeStyle, lineWidth, lineCap: "round", lineJoin: "round" }).stroke(path);
    }
  }

  // The pixel under the pointer and its place in the domain, or null off the sheet.
  pick({ offsetX, offsetY }) {
    const { raster, frameSet, sheet } = this;
    const pixel = Math.floor(offsetY * this.density) * raster.width + Math.floor(offsetX * this.density);
    if (!(raster.triangle[pixel] >= 0)) return null;
    const weights = [1 - raster.second[pixel] - raster.third[pixel], raster.second[pixel], raster.third[pixel]];
    const share = axis => dot(weights, [0, 1, 2].map(k => sheet.points[3 * sheet.corners[3 * raster.triangle[pixel] + k] + axis]));
    const coordinate = axis => (this.isRadius(axis) ? Math.abs : Number)(frameSet.lower[axis] + share(axis) * frameSet.size[axis]);
    const place = (this.camera ? [0, 1, 2] : planeOf(sheet)).map(axis => `${AXES[axis]} = ${figure(coordinate(axis))}`);
    return { pixel, place: place.join(", ") };
  }
}
