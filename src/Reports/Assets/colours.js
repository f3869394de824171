// Colour maps as tables of 256 red, green and blue triples.
"use strict";

function channels(colour) {
  return [1, 3, 5].map(at => parseInt(colour.slice(at, at + 2), 16));
}

function colourTable(colourAt) {
  return Uint8Array.from(Array.from({ length: 256 }, (_, i) => colourAt(i)).flat());
}

function gradient(stops) {
  const colours = stops.split(" ").map(channels);
  return colourTable(i => {
    const place = (i / 255) * (colours.length - 1), below = Math.min(Math.floor(place), colours.length - 2);
    return colours[below].map((value, k) => value + (place - below) * (colours[below + 1][k] - value));
  });
}

function cssColour(table, index) {
  return `rgb(${table.subarray(3 * index, 3 * index + 3).join(" ")})`;
}

// The perceptually uniform maps plasma and viridis (van der Walt and Smith, CC0), at ten even steps.
const PLASMA = gradient("#0d0887 #46039f #7201a8 #9c179e #bd3786 #d8576b #ed7953 #fb9f3a #fdca26 #f0f921");
const VIRIDIS = gradient("#440154 #482878 #3e4989 #31688e #26828e #1f9e89 #35b779 #6ece58 #b5de2b #fde725");

// The palette, in another tint for each ten ranks.
const RANK_COLOURS = colourTable(rank => {
  const tint = [0.2, 0.55, 0][Math.floor(rank / PALETTE.length) % 3];
  return channels(paletteColour(rank)).map(value => value + tint * (255 - value));
});
