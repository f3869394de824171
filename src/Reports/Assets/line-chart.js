// Line charts on linear or logarithmic axes, with reference slopes.
"use strict";

const FEW_POINTS = 12;

// A series in the axes' own terms: logarithms where they are logarithmic.
function plotted(series, chart) {
  const along = (value, log) => (log ? Math.log10(value) : value);
  return series.x.map((x, i) => [along(x, chart.xLog), along(series.y[i], chart.yLog)]);
}

function isDrawable(point) {
  return point.every(Number.isFinite);
}

// The guide runs just under the last segment of the curve that follows it best.
function slopeGuide(slope, curves, drop) {
  const tails = curves.map(curve => curve.filter(isDrawable).slice(-2)).filter(tail => tail.length === 2 && tail[0][0] !== tail[1][0]);
  const miss = ([a, b]) => Math.abs((b[1] - a[1]) / (b[0] - a[0]) - slope.exponent);
  const best = Math.min(...tails.map(miss));
  const tail = tails.filter(candidate => miss(candidate) <= best + 0.2).sort((a, b) => a[1][1] - b[1][1])[0];
  if (!tail) return [];
  const height = Math.min(...tail.map(([x, y]) => y - slope.exponent * x)) - drop;
  return [{ label: slope.label, ends: tail.map(([x]) => [x, height + slope.exponent * x]) }];
}

function padded(range, share) {
  const [low, high] = widened(range);
  return [low - share * (high - low), high + share * (high - low)];
}

// A study has a few values of x, such as rank counts, and those make the best ticks.
function ticksAtPoints(chart) {
  const values = [...new Set(chart.series.flatMap(series => series.x))].filter(x => Number.isFinite(x) && (x > 0 || !chart.xLog));
  const places = values.sort((a, b) => a - b).map(x => (chart.xLog ? Math.log10(x) : x));
  const crowded = places.some((at, i) => i > 0 && at - places[i - 1] < (places.at(-1) - places[0]) / 9);
  return crowded ? null : values.map((x, i) => ({ at: places[i], label: figure(x, Number.isInteger(x) ? 9 : 3) }));
}

// chart: { xLabel, yLabel, xLog, yLog, series: [{ name, x, y, colour, reference }], slopes, xRange, yRange, height }
function drawLineChart(host, chart) {
  const height = chart.height ?? 290;
  const { svg, width } = freshDrawing(host, height);
  const curves = chart.series.map(series => plotted(series, chart));
  const drawable = curves.flat().filter(isDrawable);
  const [lowest, highest] = widened(extent(drawable.map(point => point[1])));
  const guides = (chart.slopes ?? []).flatMap(slope => slopeGuide(slope, curves, 0.07 * (highest - lowest)));
  const all = [...drawable, ...guides.flatMap(guide => guide.ends)];
  const sparse = curves.every(curve => curve.length <= FEW_POINTS);
  const xExtent = extent(all.map(point => point[0]));
  const xRange = padded(chart.xRange ?? (chart.xLog ? xExtent : fromZero(xExtent)), sparse ? 0.05 : 0);
  const yRange = padded(chart.yRange ?? extent(all.map(point => point[1])), 0.06);

  const counts = drawable.every(point => Number.isInteger(point[1])) && !chart.yRange;
  const yTicks = chart.yLog ? logTicks(...yRange, 6) : linearTicks(...yRange, 6, counts ? 1 : 0);
  const xTicks = (sparse && !chart.xRange && ticksAtPoints(chart)) || (chart.xLog ? logTicks : linearTicks)(...xRange, width / 90);
  const left = 32 + 7.6 * Math.max(2, ...yTicks.map(tick => tick.label.length)), right = width - 14, top = 8, bottom = height - 40;
  const toX = x => left + ((x - xRange[0]) / (xRange[1] - xRange[0])) * (right - left);
  const toY = y => bottom - ((y - yRange[0]) / (yRange[1] - yRange[0])) * (bottom - top);
  const path = points => points
    .map((point, i) => (isDrawable(point) ? `${i > 0 && isDrawable(points[i - 1]) ? "L" : "M"}${toX(point[0]).toFixed(1)} ${toY(point[1]).toFixed(1)}` : ""))
    .join("");

  for (const { at, label } of xTicks) {
    addShape(svg, "path", { class: "grid", d: `M${toX(at)} ${top}V${bottom}` });
    addShape(svg, "text", { x: toX(at), y: bottom + 17, "text-anchor": "middle" }, label);
  }
  for (const { at, label } of yTicks) {
    addShape(svg, "path", { class: "grid", d: `M${left} ${toY(at)}H${right}` });
    addShape(svg, "text", { x: left - 7, y: toY(at) + 4, "text-anchor": "end" }, label);
  }
  addShape(svg, "path", { class: "frame", d: `M${left} ${top}V${bottom}H${right}` });
  addShape(svg, "text", { x: (left + right) / 2, y: height - 4, "text-anchor": "middle" }, chart.xLabel);
  addShape(svg, "text", { transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, chart.yLabel);

  for (const { label, ends } of guides) {
    addShape(svg, "path", { class: "guide", d: path(ends) });
    const [x, y] = [0, 1].map(axis => (ends[0][axis] + ends[1][axis]) / 2);
    const rising = (ends[1][1] - ends[0][1]) * (ends[1][0] - ends[0][0]) > 0;
    addShape(svg, "text", { x: toX(x), y: toY(y) + 15, "text-anchor": rising ? "start" : "end" }, label);
  }
  chart.series.forEach((series, index) => {
    const curve = addShape(svg, "path", { class: series.reference ? "guide" : "curve", stroke: series.colour, d: path(curves[index]) });
    addShape(curve, "title", {}, series.name);
    if (!sparse || series.reference) return;
    curves[index].forEach((point, i) => {
      if (!isDrawable(point)) return;
      const marker = addShape(svg, "circle", { cx: toX(point[0]), cy: toY(point[1]), r: 3.5, fill: series.colour, stroke: "#fff" });
      addShape(marker, "title", {}, `${series.name}: ${figure(series.y[i], 6)} at ${figure(series.x[i], 6)}`);
    });
  });
}

for (const host of document.querySelectorAll("figure.lines")) {
  let coloured = 0;
  const series = [...host.querySelectorAll("li[data-x]")].map(item => {
    const reference = item.classList.contains("reference");
    const colour = reference ? "#7b8594" : paletteColour(coloured++);
    item.style.setProperty("--colour", colour);
    return { name: item.textContent, x: numbers(item.dataset.x), y: numbers(item.dataset.y), colour, reference };
  });
  const slopes = [...host.querySelectorAll("li[data-slope]")].map(item => ({ label: item.textContent, exponent: Number(item.dataset.slope) }));
  const { xLabel, yLabel } = host.dataset;
  // Neighbours pair up; one that is left over takes the whole width.
  const partner = host.nextElementSibling;
  if (!host.classList.contains("half") && partner?.matches(".lines")) for (const chart of [host, partner]) chart.classList.add("half");
  const [xLog, yLog] = ["xLog" in host.dataset, "yLog" in host.dataset];
  keepDrawn(() => drawLineChart(host, { xLabel, yLabel, xLog, yLog, series, slopes, height: xLog || yLog ? 360 : 290 }));
}
