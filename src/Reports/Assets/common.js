// What all charts and pictures share: colours, ticks, numbers and elements.
"use strict";

const PALETTE = ["#2f6fc0", "#e8842c", "#2f9e6e", "#cf4457", "#8561c5", "#2bb0c4", "#9a6b4b", "#dd7fb8", "#a6ab2c", "#566273"];

function paletteColour(index) {
  return PALETTE[index % PALETTE.length];
}

function numbers(text) {
  return text ? text.split(" ").map(Number) : [];
}

// The lowest and highest finite values.
function extent(values) {
  let low = Infinity, high = -Infinity;
  for (const value of values) {
    if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return low <= high ? [low, high] : [0, 1];
}

// A range that can be divided by, also when the values differ only by round-off.
function widened([low, high]) {
  const size = Math.max(Math.abs(low), Math.abs(high));
  return high - low > 1e-11 * size ? [low, high] : [low - (size || 1) / 2, high + (size || 1) / 2];
}

// Values on one axis pass the same size, so that they share a notation.
function figure(value, digits = 4, size = Math.abs(value)) {
  const rounded = Number(value.toPrecision(digits));
  const text = value !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace("e+", "e") : String(rounded);
  return text.replaceAll("-", "−");
}

// A range from zero, if it starts near there.
function fromZero([low, high]) {
  return [low > 0 && low < high / 10 ? 0 : low, high];
}

// Round values within a range, about so many. Each is { at, label }.
function linearTicks(low, high, wanted, smallestStep = 0) {
  const rough = Math.max((high - low) / Math.max(wanted, 2), smallestStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough * 0.75);
  const ticks = [], size = Math.max(-low, high);
  for (let i = Math.ceil(low / step - 1e-6); i <= high / step + 1e-6; i++) ticks.push({ at: i * step, label: figure(i * step, 13, size) });
  return ticks;
}

function powerOfTen(exponent) {
  return "10" + [...String(exponent)].map(character => "⁰¹²³⁴⁵⁶⁷⁸⁹"[character] ?? "⁻").join("");
}

// The same for a range of decimal logarithms.
function logTicks(low, high, wanted) {
  const decades = linearTicks(low, high, wanted, 1).map(({ at }) => ({ at, label: powerOfTen(at) }));
  if (decades.length > 2 || high - low > 3) return decades;
  const ticks = [];
  for (let exponent = Math.floor(low); exponent <= high; exponent++) {
    for (const value of [1, 2, 5].map(factor => factor * 10 ** exponent)) ticks.push({ at: Math.log10(value), label: figure(value, 1, 10 ** low) });
  }
  const inside = ticks.filter(({ at }) => at >= low && at <= high);
  return inside.length > 2 ? inside : linearTicks(10 ** low, 10 ** high, wanted).map(({ at, label }) => ({ at: Math.log10(at), label }));
}

function addElement(parent, tag, className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}

function addShape(parent, tag, attributes, text = "") {
  const shape = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  shape.textContent = text;
  return parent.appendChild(shape);
}

// The host's drawing, emptied and as wide as the host.
function freshDrawing(host, height) {
  const svg = host.querySelector("svg") ?? addShape(host, "svg", { role: "img", "aria-label": host.firstElementChild.textContent });
  svg.replaceChildren();
  svg.setAttribute("height", height);
  const width = Math.max(svg.clientWidth, 240);
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  return { svg, width };
}

// Draws once the page is laid out, and again when its width changes.
function keepDrawn(draw) {
  let width;
  const redraw = () => {
    if (width === document.body.clientWidth) return;
    width = document.body.clientWidth;
    draw();
  };
  addEventListener("DOMContentLoaded", redraw);
  addEventListener("resize", redraw);
}
