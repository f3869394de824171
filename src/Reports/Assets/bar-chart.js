// Rows of coloured stretches along one axis: stacked bars, timelines, and partitions in 1D.
"use strict";

// chart: { unit, rows: [{ label, stretches: [{ name, colour, start, end }] }] }
function drawBarChart(host, { unit, rows }) {
  const pitch = 28, top = 8, bottom = top + pitch * rows.length;
  const { svg, width } = freshDrawing(host, bottom + 42);
  const labels = rows.map((row, i) => addShape(svg, "text", { y: top + pitch * (i + 0.5) + 4, "text-anchor": "end" }, row.label));
  const left = Math.min(width / 2, 12 + Math.max(0, ...labels.map(label => label.getComputedTextLength()))), right = width - 14;
  for (const label of labels) label.setAttribute("x", left - 8);
  const [low, high] = widened(fromZero(extent(rows.flatMap(row => row.stretches.flatMap(({ start, end }) => [start, end])))));
  const toX = value => left + ((value - low) / (high - low)) * (right - left);

  for (const { at, label } of linearTicks(low, high, (right - left) / 90)) {
    addShape(svg, "path", { class: "grid", d: `M${toX(at)} ${top}V${bottom + 4}` });
    addShape(svg, "text", { x: toX(at), y: bottom + 18, "text-anchor": "middle" }, label);
  }
  addShape(svg, "text", { x: (left + right) / 2, y: bottom + 37, "text-anchor": "middle" }, unit);
  rows.forEach((row, i) => {
    for (const { name, colour, start, end } of row.stretches.filter(stretch => stretch.end > stretch.start)) {
      const box = { x: toX(start), y: top + pitch * i + 3, width: toX(end) - toX(start), height: pitch - 6, fill: colour };
      addShape(addShape(svg, "rect", box), "title", {}, `${name}: ${figure(end - start)}`);
    }
  });
}

// A timeline's parts are set-up, u, σ, output, transfer and idle.
const TIMELINE_COLOURS = ["#8893a3", PALETTE[0], PALETTE[1], PALETTE[2], PALETTE[4], "#dfe3e9"];

for (const host of document.querySelectorAll("figure.bars, figure.timeline")) {
  const parts = [...host.querySelectorAll(".legend li")].map((item, index) => {
    const colour = host.classList.contains("timeline") ? TIMELINE_COLOURS[index] : paletteColour(index);
    item.style.setProperty("--colour", colour);
    return { name: item.textContent, colour };
  });
  const rows = [...host.querySelectorAll("li[data-stretches]")].map(item => {
    const values = numbers(item.dataset.stretches), stretches = [];
    for (let i = 0; i < values.length; i += 3) stretches.push({ ...parts[values[i]], start: values[i + 1], end: values[i + 2] });
    return { label: item.textContent, stretches };
  });
  keepDrawn(() => drawBarChart(host, { unit: host.dataset.unit, rows }));
}
