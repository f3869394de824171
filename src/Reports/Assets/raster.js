// Turns a sheet's triangles into pixels. It needs no WebGL, which remote desktops often lack.
"use strict";

function dot(a, b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

// For each pixel: the nearest triangle, the weights of its second and third corners, and how bright it is.
class Raster {
  // project: from fractions of the bounding box to [x, y, depth] in pixels; a larger depth is nearer.
  constructor(sheet, project, width, height, lit) {
    Object.assign(this, { sheet, width, height });
    const pixels = width * height, { points, corners } = sheet;
    this.triangle = new Int32Array(pixels).fill(-1);
    [this.second, this.third, this.depth, this.light] = [0, 1, 2, 3].map(() => new Float32Array(pixels));
    this.outline = new Uint8Array(pixels);
    this.normals = new Float32Array(corners.length);
    const screen = Array.from({ length: points.length / 3 }, (_, i) => project(points.subarray(3 * i, 3 * i + 3)));
    for (let i = 0; i < corners.length; i += 3) this.fill(i / 3, screen[corners[i]], screen[corners[i + 1]], screen[corners[i + 2]]);
    this.illuminate(lit);
  }

  fill(triangle, a, b, c) {
    const bx = b[0] - a[0], by = b[1] - a[1], bz = b[2] - a[2], cx = c[0] - a[0], cy = c[1] - a[1], cz = c[2] - a[2];
    const area = bx * cy - by * cx;
    if (area === 0) return;
    const nx = by * cz - bz * cy, ny = bz * cx - bx * cz, length = Math.sign(area) * Math.hypot(nx, ny, area);
    this.normals.set([nx / length, ny / length, area / length], 3 * triangle);

    const left = Math.max(0, Math.floor(Math.min(a[0], b[0], c[0]))), right = Math.min(this.width - 1, Math.max(a[0], b[0], c[0]));
    const top = Math.max(0, Math.floor(Math.min(a[1], b[1], c[1]))), bottom = Math.min(this.height - 1, Math.max(a[1], b[1], c[1]));
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const dx = x + 0.5 - a[0], dy = y + 0.5 - a[1];
        const second = (dx * cy - dy * cx) / area, third = (bx * dy - by * dx) / area;
        if (second < -1e-9 || third < -1e-9 || second + third > 1 + 1e-9) continue;
        const pixel = y * this.width + x, depth = a[2] + second * bz + third * cz;
        if (this.triangle[pixel] >= 0 && depth <= this.depth[pixel]) continue;
        this.triangle[pixel] = triangle;
        this.depth[pixel] = depth;
        this.second[pixel] = second;
        this.third[pixel] = third;
      }
    }
  }

  // A lamp above the viewer's left shoulder, and lines along outlines and creases.
  illuminate(lit) {
    const { triangle, normals, width } = this;
    for (let pixel = width; pixel < triangle.length - width; pixel++) {
      const at = 3 * triangle[pixel];
      if (at < 0) continue;
      const facing = -0.2 * normals[at] - 0.55 * normals[at + 1] + 0.81 * normals[at + 2];
      this.outline[pixel] = triangle[pixel - 1] < 0 || triangle[pixel - width] < 0 || this.breaks(pixel, 1, 0) || this.breaks(pixel, 0, 1);
      this.light[pixel] = lit ? Math.min(1, 0.76 + 0.28 * facing) : 1;
    }
  }

  // Whether the surface ends, folds or jumps between a pixel and its neighbour.
  breaks(pixel, dx, dy) {
    const other = pixel + dx + dy * this.width, a = 3 * this.triangle[pixel], b = 3 * this.triangle[other], n = this.normals;
    if (a === b) return false;
    if (b < 0 || n[a] * n[b] + n[a + 1] * n[b + 1] + n[a + 2] * n[b + 2] < 0.75) return true;
    return Math.abs(n[a] * dx + n[a + 1] * dy + n[a + 2] * (this.depth[other] - this.depth[pixel])) > 2;
  }

  // Values given at the points (every stride-th from first), at each pixel; NaN off the sheet.
  interpolate(values, stride = 1, first = 0) {
    const result = new Float64Array(this.triangle.length).fill(NaN), { corners } = this.sheet;
    for (let pixel = 0; pixel < result.length; pixel++) {
      const at = 3 * this.triangle[pixel];
      if (at < 0) continue;
      const a = values[stride * corners[at] + first], b = values[stride * corners[at + 1] + first], c = values[stride * corners[at + 2] + first];
      result[pixel] = a + this.second[pixel] * (b - a) + this.third[pixel] * (c - a);
    }
    return result;
  }

  // The same for values given on the triangles.
  spread(values, stride = 1, first = 0) {
    const result = new Float64Array(this.triangle.length).fill(NaN);
    for (let pixel = 0; pixel < result.length; pixel++) {
      if (this.triangle[pixel] >= 0) result[pixel] = values[stride * this.triangle[pixel] + first];
    }
    return result;
  }

  paint(values, table, [low, high]) {
    const image = new ImageData(this.width, this.height), { data } = image;
    for (let pixel = 0; pixel < values.length; pixel++) {
      if (this.triangle[pixel] < 0) continue;
      const colour = 3 * Math.max(0, Math.min(255, Math.round((255 * (values[pixel] - low)) / (high - low))));
      for (let k = 0; k < 3; k++) data[4 * pixel + k] = table[colour + k] * this.light[pixel];
      data[4 * pixel + 3] = 255;
      if (!this.outline[pixel]) continue;
      // A line is pale on dark colours and dark on pale ones.
      const ink = Math.max(0, Math.min(255, 420 - dot([1.2, 2.4, 0.4], table.subarray(colour, colour + 3))));
      for (let k = 4 * pixel; k < 4 * pixel + 3; k++) data[k] += 0.55 * (ink - data[k]);
    }
    return image;
  }

  // Whitens the pixels where values pass one of the levels.
  contour(image, values, levels, strength) {
    const { width, triangle } = this, { data } = image;
    const passes = (pixel, dx, dy) => {
      const a = values[pixel], b = values[pixel + dx + dy * width];
      for (let i = 0; i < levels.length; i++) {
        if (a < levels[i] !== b < levels[i]) return !this.breaks(pixel, dx, dy);
      }
      return false;
    };
    for (let pixel = 0; pixel < values.length - width; pixel++) {
      if (triangle[pixel] < 0 || !(passes(pixel, 1, 0) || passes(pixel, 0, 1))) continue;
      for (let k = 4 * pixel; k < 4 * pixel + 3; k++) data[k] += strength * (255 - data[k]);
    }
  }
}
