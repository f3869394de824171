// Connects the controls of viewer.html to the pictures.
"use strict";

function setCaption(host, text) {
  host.firstElementChild.textContent = text;
}

// The cut that shows the most: a wide range of u over a large area.
function mostTellingCut(values) {
  const worth = values.slice(1).map(({ u, flux }) => (u.length > 0 ? extent(u).reduce((low, high) => high - low) * flux.length ** 0.25 : -1));
  return worth.lastIndexOf(Math.max(...worth));
}

function startViewer() {
  const byId = id => document.getElementById(id);
  const source = byId("frames"), read = readFrameSet(source, byId("closing"));
  const frameSet = "axisymmetric" in source.dataset ? revolved(read) : read, { frames, dimension } = frameSet, last = frames.at(-1);
  const [slider, play, oneScale, arrows, cut, where] = ["slider", "play", "one-scale", "arrows", "cut", "where"].map(byId);
  const hosts = { u: byId("u"), flux: byId("flux"), estimate: byId("estimate"), peaks: [...AXES].map(axis => byId(`peak-${axis}`)) };
  const wholeRange = extent(frames.flatMap(frame => [frame.lowest, frame.highest]));

  slider.value = slider.max = frames.length - 1;
  slider.disabled = play.disabled = frames.length === 1;
  for (const control of [play, slider, byId("clock"), oneScale.parentElement]) control.hidden = "steady" in source.dataset;
  // One scale shows growth and decay, but would leave a narrow last frame in a single colour.
  oneScale.checked = last.highest - last.lowest >= 0.4 * (wholeRange[1] - wholeRange[0]);
  const hasFlux = arrows.checked = !("onlyU" in source.dataset);
  arrows.parentElement.hidden = dimension === 1 || !hasFlux;
  for (const part of [hosts.estimate, hosts.estimate.previousElementSibling]) part.hidden = !hasFlux;
  if (dimension === 1) hosts.flux.hidden = !hasFlux;
  cut.parentElement.hidden = where.parentElement.hidden = dimension < 3;
  if (dimension === 3) cut.selectedIndex = mostTellingCut(last.unpack());
  const zero = frameSet.estimate.largest > 0 ? "" : ": zero";
  setCaption(hosts.estimate, `Estimate per cell${frameSet.when(frameSet.estimate.time)}${zero}`);
  const views = (dimension === 1 ? curveViews : surfaceViews)(frameSet, hosts, findMaps(frameSet), drawAll);

  function drawSolution() {
    const frame = frames[slider.valueAsNumber];
    byId("clock").textContent = `${frameSet.clock(frame.time)}, step ${frame.step}`;
    views.drawSolution({
      frame,
      values: frame.unpack(),
      uRange: oneScale.checked ? wholeRange : [frame.lowest, frame.highest],
      oneScale: oneScale.checked,
      arrows: arrows.checked,
      cutAxis: cut.selectedIndex,
    });
  }

  function drawAll() {
    drawSolution();
    views.drawDetails({ cutAxis: cut.selectedIndex, detailsOnCut: where.value === "cut" });
  }

  let timer = null;
  function togglePlaying() {
    clearInterval(timer);
    timer = timer ? null : setInterval(advance, Math.max(40, Math.min(400, 4000 / frames.length)));
    play.textContent = timer ? "Pause" : "Play";
  }

  function advance() {
    slider.value = (slider.valueAsNumber + 1) % frames.length;
    drawSolution();
    if (slider.value === slider.max) togglePlaying();
  }

  play.addEventListener("click", togglePlaying);
  for (const control of [slider, oneScale, arrows]) control.addEventListener("input", drawSolution);
  for (const control of [cut, where]) control.addEventListener("input", drawAll);
  keepDrawn(drawAll);
}

startViewer();
