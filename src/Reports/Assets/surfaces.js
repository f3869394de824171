// The fields of a 2D or 3D run, as pictures.
"use strict";

// Says which sides were too thin to draw to scale.
function stretchNote({ dimension, size, shown }) {
  const factors = size.slice(0, dimension).map((length, axis) => (shown[axis] * Math.max(...size)) / length);
  return factors.map((factor, axis) => (factor > 1.01 ? ` ${AXES[axis]} is stretched ${figure(factor, 3)} times.` : "")).join("");
}

// A value of u, with more digits where it varies little around a large mean.
function uFigure(u, frame) {
  const [low, high] = widened([frame.lowest, frame.highest]);
  return figure(u, 4 + Math.max(0, Math.floor(Math.log10(Math.max(-low, high) / (high - low)))));
}

// The size of flux whose arrow has full length: not the very largest, which at a well or a corner would dwarf the rest.
function fullArrowSize(values) {
  const sizes = values.flatMap(({ flux }) => Array.from({ length: flux.length / 3 }, (_, i) => Math.hypot(...flux.subarray(3 * i, 3 * i + 3))));
  sizes.sort((a, b) => a - b);
  return Math.max(sizes[Math.floor(0.98 * sizes.length)], sizes.at(-1) / 10);
}

// Turns the camera while the pointer drags on a solid.
function turnByDragging(picture, camera, redraw) {
  const { canvas } = picture;
  canvas.addEventListener("pointerdown", event => {
    if (picture.camera) canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", event => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    camera.azimuth -= event.movementX / 120;
    camera.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, camera.elevation + event.movementY / 120));
    camera.moving = true;
    redraw();
  });
  canvas.addEventListener("lostpointercapture", () => {
    camera.moving = false;
    redraw();
  });
}

// A picture of u, above a line that gives way to the value under the pointer.
function solutionPanel(host, frameSet, tallest) {
  const picture = new Picture(host, frameSet, tallest), hint = addElement(host, "p", "hint");
  let shown;
  picture.canvas.addEventListener("pointermove", event => {
    const hit = picture.pick(event);
    hint.textContent = hit ? `u ≈ ${uFigure(shown.u[hit.pixel], shown.frame)} at ${hit.place}` : shown.note;
  });
  picture.canvas.addEventListener("pointerleave", () => (hint.textContent = shown.note));

  function draw(sheet, camera, { frame, values, uRange, cutAxis }, caption, note) {
    const raster = picture.view(sheet, camera, true), range = widened(uRange), ticks = linearTicks(...range, 7);
    shown = { u: raster.interpolate(values[sheet.index].u), frame, note };
    const image = raster.paint(shown.u, PLASMA, range);

    // A contour at an extreme, such as a far field of zero, would only trace round-off.
    const margin = (range[1] - range[0]) / 50;
    raster.contour(image, shown.u, ticks.map(({ at }) => at).filter(at => at > frame.lowest + margin && at < frame.highest - margin), 0.45);
    if (camera) raster.contour(image, raster.interpolate(sheet.points, 3, cutAxis), [0.5], 1);
    setCaption(host, caption);
    hint.textContent = note;
    picture.show(image, caption);
    picture.drawScale(frameSet.uLabel, PLASMA, range, ticks);
  }

  return { picture, draw };
}

function surfaceViews(frameSet, hosts, maps, redraw) {
  const { sheets, estimate } = frameSet, solid = frameSet.dimension === 3;
  const camera = solid ? { azimuth: 0.62, elevation: 0.48, moving: false } : null;
  const outside = solid ? solutionPanel(hosts.u, frameSet, 420) : null;
  const flat = solutionPanel(hosts.flux, frameSet, solid ? 420 : 580);
  const errors = new Picture(hosts.estimate, frameSet, 320), mapPictures = maps.map(({ host }) => new Picture(host, frameSet, 300));
  const peaks = (solid && frameSet.closing ? hosts.peaks : [])
    .map(host => solutionPanel(Object.assign(host, { hidden: false }), frameSet, 280));
  const fullSizeEver = Math.max(...frameSet.frames.map(frame => fullArrowSize(frame.unpack())));
  if (solid) {
    for (const picture of [outside.picture, errors, ...mapPictures]) turnByDragging(picture, camera, redraw);
  } else {
    hosts.u.hidden = true;
    hosts.flux.className = "";
  }

  function drawSolution(state) {
    const { frame, values, cutAxis } = state, when = frameSet.when(frame.time), sheet = sheets[solid ? 1 + cutAxis : 0];
    const range = `u runs from ${uFigure(frame.lowest, frame)} to ${uFigure(frame.highest, frame)}.${stretchNote(frameSet)}`;
    const fullSize = state.oneScale ? fullSizeEver : fullArrowSize(values);
    const arrows = state.arrows ? `Arrows grow as √|σ|, and have full length from |σ| = ${figure(fullSize, 3)}.` : "";
    const shown = state.arrows ? "u and flux σ" : "u";
    if (solid) {
      const cut = `${AXES[cutAxis]} = ${figure(frameSet.lower[cutAxis] + frameSet.size[cutAxis] / 2)}`;
      outside.draw(sheets[0], camera, state, `u on the surface${when}`, `${range} Drag to turn; the white line marks the cut.`);
      flat.draw(sheet, null, state, `${shown} on the cut ${cut}${when}`,
        sheet.corners.length > 0 ? arrows : "This cut misses the domain.");
    } else {
      flat.draw(sheet, null, state, `${shown}${when}`, `${range}${frameSet.note ?? ""} ${arrows}`);
    }
    if (state.arrows) flat.picture.drawArrows(values[sheet.index].flux, fullSize);
  }

  // The cuts through the greatest u of the last frame.
  function drawPeak() {
    const { lower, size, closing } = frameSet, frame = frameSet.frames.at(-1), values = [null, ...closing.frame.unpack()];
    const fullSize = fullArrowSize(values.slice(1)), state = { frame, values, uRange: [frame.lowest, frame.highest] };
    peaks.forEach(({ picture, draw }, axis) => {
      const caption = `Cut ${AXES[axis]} = ${figure(closing.peak[axis])} through the greatest u`;
      const note = `The ring marks u = ${uFigure(frame.highest, frame)}${frameSet.when(frame.time)}.`;
      draw({ ...closing.sheets[axis], index: 1 + axis }, null, state, caption, note);
      if (!hosts.estimate.hidden) picture.drawArrows(values[1 + axis].flux, fullSize);
      const [x, y] = picture.toScreen(closing.peak.map((place, k) => (place - lower[k]) / size[k])), ring = new Path2D();
      ring.arc(x, y, 6, 0, 2 * Math.PI);
      picture.mark(ring);
    });
  }

  function drawDetails({ cutAxis, detailsOnCut }) {
    const sheet = sheets[detailsOnCut ? 1 + cutAxis : 0], viewpoint = detailsOnCut ? null : camera;
    const logs = estimate.logs[sheet.index], [least, most] = extent(logs), range = [Math.max(Math.min(least, most - 0.5), most - 3), most];
    const raster = errors.view(sheet, viewpoint, true), caption = hosts.estimate.firstElementChild.textContent;
    const [levels, scale] = estimate.largest > 0 ? [logs, range] : [sheet.owners, [256, 257]];
    errors.show(raster.paint(raster.spread(levels), VIRIDIS, scale), caption);
    if (estimate.largest > 0) errors.drawScale("estimate", VIRIDIS, range, logTicks(...range, 4));

    maps.forEach(({ id, host, pairs, which, colours }, i) => {
      const onCut = pairs === "owners" ? detailsOnCut : id === "regions-cut", drawn = sheets[onCut ? 1 + cutAxis : 0];
      const eye = id === "boundaries-behind" ? { ...camera, azimuth: camera.azimuth + Math.PI, elevation: -camera.elevation } : camera;
      const picture = mapPictures[i], pixels = picture.view(drawn, onCut ? null : eye, false);
      picture.show(pixels.paint(pixels.spread(drawn[pairs], 2, which), colours, [0, 255]), host.firstElementChild.textContent);
      if (id === "boundaries" && !solid) drawOutline(picture, frameSet.closing.sheets[0]);
    });
    if (peaks.length > 0 && !camera.moving) drawPeak();
  }

  return { drawSolution, drawDetails };
}
