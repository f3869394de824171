// Maps on which each piece has the colour of its region, its boundary or its rank.
"use strict";

// Label 0 is in no group, and is grey.
const LABEL_COLOURS = colourTable(label => (label === 0 ? [228, 231, 236] : [...RANK_COLOURS.subarray(3 * label - 3, 3 * label)]));

function addRankLegend(host, { sheets }, group) {
  const ranks = [...new Set(sheets.flatMap(sheet => [...new Set(sheet.owners.filter((_, i) => i % 2 === group))]))].sort((a, b) => a - b);
  if (ranks.length > 2 * PALETTE.length || sheets.some(sheet => sheet.highestRank > 255)) {
    addElement(host, "p", "hint").textContent = "A colour for each rank; colours repeat.";
    return;
  }
  for (const rank of ranks) {
    const item = addElement(host.querySelector(".legend"), "li");
    item.textContent = ranks.length > 6 ? rank : `rank ${rank}`;
    item.style.setProperty("--colour", cssColour(RANK_COLOURS, rank));
  }
}

// The maps that the page has a place for. Each reads one of a pair of numbers that a sheet has for each piece.
function findMaps(frameSet) {
  const kinds = [
    ["regions", "labels", 0], ["regions-cut", "labels", 0], ["boundaries", "labels", 1], ["boundaries-behind", "labels", 1],
    ["u-ranks", "owners", 0], ["flux-ranks", "owners", 1],
  ];
  const maps = kinds
    .map(([id, pairs, which]) => ({ id, host: document.getElementById(id), pairs, which }))
    .filter(({ host }) => host)
    .map(map => ({ ...map, colours: map.pairs === "labels" ? LABEL_COLOURS : RANK_COLOURS }));
  for (const { host, pairs, which } of maps) {
    if (pairs === "owners") addRankLegend(host, frameSet, which);
    else host.querySelectorAll("li").forEach((item, i) => item.style.setProperty("--colour", cssColour(LABEL_COLOURS, i + 1)));
  }
  return maps;
}

// The named boundaries of a 2D domain, as thick lines.
function drawOutline(picture, { points, corners, labels }) {
  const paths = new Map();
  for (let piece = 0; piece < labels.length; piece += 2) {
    const label = labels[piece + 1], [from, to] = [0, 1].map(k => picture.toScreen(points.subarray(3 * corners[piece + k])));
    if (!paths.has(label)) paths.set(label, new Path2D());
    paths.get(label).moveTo(from[0], from[1]);
    paths.get(label).lineTo(to[0], to[1]);
  }
  paths.delete(0);
  for (const [label, path] of paths) {
    Object.assign(picture.context, { strokeStyle: cssColour(LABEL_COLOURS, label), lineWidth: 5, lineCap: "round" }).stroke(path);
  }
}
