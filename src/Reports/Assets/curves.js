// The fields of a 1D run, as curves along x.
"use strict";

function curveViews(frameSet, hosts, maps) {
  const [sheet] = frameSet.sheets;
  const xOf = (spots, index) => frameSet.lower[0] + spots[3 * index] * frameSet.size[0];
  const along = spots => Array.from({ length: spots.length / 3 }, (_, i) => xOf(spots, i));
  const pieces = Array.from({ length: sheet.corners.length / 2 }, (_, index) => {
    const [start, end] = extent([0, 1].map(k => xOf(sheet.points, sheet.corners[2 * index + k])));
    return { index, start, end };
  }).sort((a, b) => a.start - b.start);
  const fluxOf = values => values[0].flux.filter((_, i) => i % 3 === 0);
  const fluxRange = extent(frameSet.frames.flatMap(frame => extent(fluxOf(frame.unpack()))));
  const xRange = [frameSet.lower[0], frameSet.lower[0] + frameSet.size[0]];
  const draw = (host, yLabel, x, y, colour, options) =>
    drawLineChart(host, { xLabel: frameSet.axisLabel(0), xRange, yLabel, series: [{ name: yLabel, x, y, colour }], ...options });

  function drawSolution({ frame, values, uRange, oneScale }) {
    setCaption(hosts.u, `u${frameSet.when(frame.time)}`);
    setCaption(hosts.flux, `Flux σ${frameSet.when(frame.time)}`);
    draw(hosts.u, frameSet.uLabel, along(sheet.points), values[0].u, PALETTE[0], { yRange: uRange, height: 340 });
    draw(hosts.flux, "σ", along(sheet.arrows), fluxOf(values), PALETTE[1], { yRange: oneScale ? fluxRange : null, height: 340 });
  }

  function drawDetails() {
    const estimates = pieces.flatMap(({ index }) => Array(2).fill(10 ** frameSet.estimate.logs[0][index]));
    draw(hosts.estimate, "estimate", pieces.flatMap(({ start, end }) => [start, end]), estimates, PALETTE[2], { height: 220 });
    maps.forEach(({ host, pairs, which, colours }) => {
      const stretches = [];
      for (const { index, start, end } of pieces) {
        const colour = cssColour(colours, sheet[pairs][2 * index + which]), last = stretches.at(-1);
        if (last?.colour === colour && last.end === start) last.end = end;
        else stretches.push({ name: "length", colour, start, end });
      }
      drawBarChart(host, { unit: frameSet.axisLabel(0), rows: [{ label: "", stretches }] });
    });
  }

  return { drawSolution, drawDetails };
}
