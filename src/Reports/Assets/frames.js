// Reads the pictures' data, as FrameSet.cs and FrameEncoding.cs write it.
"use strict";

class ByteReader {
  constructor(buffer) {
    this.view = new DataView(buffer);
    this.at = 0;
  }

  skip(length) {
    return (this.at += length) - length;
  }

  int() {
    return this.view.getInt32(this.skip(4), true);
  }

  doubles(count) {
    return Array.from({ length: count }, () => this.view.getFloat64(this.skip(8), true));
  }

  part() {
    const start = this.skip(this.int());
    return this.view.buffer.slice(start, this.at);
  }

  // 16-bit codes as numbers from low to high.
  scaled(low, high, levels) {
    return Float64Array.from(new Uint16Array(this.part()), code => low + (code / levels) * (high - low));
  }
}

// Points and arrows are triples of fractions of the bounding box. Sheet 0 is the outside, and sheet 1 + axis a cut.
function readGeometry(reader) {
  const dimension = reader.int(), lower = reader.doubles(3), size = reader.doubles(3), shown = reader.doubles(3);
  const sheets = Array.from({ length: reader.int() }, (_, index) => ({
    index,
    points: reader.scaled(0, 1, 65535),
    arrows: reader.scaled(0, 1, 65535),
    corners: new Uint16Array(reader.part()),
    owners: new Uint8Array(reader.part()),
    highestRank: reader.int(),
  }));
  return { dimension, lower, size, shown, sheets };
}

// The decimal logarithm of the estimate, for each piece of each sheet.
function readEstimate(reader, sheets) {
  const [time, largest, levelsPerDecade] = reader.doubles(3);
  const logs = sheets.map(() => Float64Array.from(new Uint8Array(reader.part()), level => Math.log10(largest) - level / levelsPerDecade));
  return { time, largest, logs };
}

// A frame's values are unpacked only while it is shown.
function readFrame(step, buffer, sheets) {
  const [time, lowest, highest, strongest] = new ByteReader(buffer).doubles(4);
  const unpack = () => {
    const reader = new ByteReader(buffer);
    reader.doubles(4);
    return sheets.map(() => ({ u: reader.scaled(lowest, highest, 65534), flux: reader.scaled(-strongest, strongest, 65534) }));
  };
  return { step, time, lowest, highest, unpack };
}

function base64Reader(base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new ByteReader(bytes.buffer);
}

// As ClosingPictures.cs writes it. It also gives each sheet its labels: for each piece, that of its cell and that of its face.
function readClosing(reader, others) {
  const peak = reader.doubles(3), { sheets } = readGeometry(new ByteReader(reader.part())), frame = readFrame(0, reader.part(), sheets);
  for (const sheet of [...others, ...sheets]) sheet.labels = new Uint8Array(reader.part());
  return { peak, sheets, frame };
}

function readFrameSet(source, closingSource) {
  const reader = base64Reader(source.textContent);
  reader.skip(8);
  const geometry = readGeometry(new ByteReader(reader.part()));
  const estimate = readEstimate(new ByteReader(reader.part()), geometry.sheets);
  const frames = Array.from({ length: reader.int() }, () => readFrame(reader.int(), reader.part(), geometry.sheets));
  const closing = closingSource.textContent ? readClosing(base64Reader(closingSource.textContent), geometry.sheets) : null;
  const { u, length, time, steady } = source.dataset;
  const axisLabel = axis => (length ? `${"xyz"[axis]} (${length})` : "xyz"[axis]);
  const clock = t => `t = ${figure(t, 5)} ${time}`.trim(), when = t => (steady === undefined ? ` at ${clock(t)}` : "");
  return { ...geometry, estimate, frames, closing, uLabel: u, axisLabel, clock, when };
}
