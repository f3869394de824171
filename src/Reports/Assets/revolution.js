// Shows a body of revolution as its whole section: the mesh, and its mirror image across the axis x = 0.
"use strict";

// A wall that is thinner than this share of its radius would be too thin to see in the whole section.
const THINNEST_WALL = 1 / 6;

function doubled(values, mirror = value => value, Type = values.constructor) {
  const both = new Type(2 * values.length);
  both.set(values);
  values.forEach((value, i) => (both[values.length + i] = mirror(value, i)));
  return both;
}

function revolved(frameSet) {
  const { lower, size, sheets, frames, estimate, closing } = frameSet, radius = lower[0] + size[0];
  if (size[0] < THINNEST_WALL * radius) return { ...frameSet, note: " The body turns about the axis x = 0, far to the left." };

  const placed = spots => doubled(
    spots.map((share, i) => (i % 3 === 0 ? 0.5 + (lower[0] + share * size[0]) / (2 * radius) : share)),
    (share, i) => (i % 3 === 0 ? 1 - share : share));
  const mirrored = sheet => ({
    ...sheet,
    points: placed(sheet.points),
    arrows: placed(sheet.arrows),
    corners: doubled(sheet.corners, corner => corner + sheet.points.length / 3, Uint32Array),
    owners: doubled(sheet.owners),
    labels: sheet.labels && doubled(sheet.labels),
  });
  const bothSides = ({ u, flux }) => ({ u: doubled(u), flux: doubled(flux, (part, i) => (i % 3 === 0 ? -part : part)) });
  const whole = [2 * radius, size[1], 0], longest = Math.max(...whole);
  return {
    ...frameSet,
    hasAxis: true,
    note: " The body turns about the dashed axis.",
    lower: [-radius, lower[1], 0],
    size: whole,
    shown: whole.map(side => (side > 0 && side < longest / 12 ? 0.25 : side / longest)),
    sheets: sheets.map(mirrored),
    frames: frames.map(frame => ({ ...frame, unpack: () => frame.unpack().map(bothSides) })),
    estimate: { ...estimate, logs: estimate.logs.map(logs => doubled(logs)) },
    closing: closing && { ...closing, sheets: closing.sheets.map(mirrored) },
  };
}
