// What the map shows: the chosen scenario, view and time, with the legend and a link's details.

const NEGLIGIBLE = 1e-4; // of the largest flow; the page holds flows to five digits

const byId = id => document.getElementById(id);
const study = readStudy(byId("study"));
const map = new MapCanvas(byId("canvas"), study);
const comparing = study.scenarios.length > 1;
const lastHours = Math.max(...study.scenarios.map(({ frames }) => frames[frames.length - 1].hours));
const isSettled = frame => frame.hours >= Math.min(Number(byId("map").dataset.startUp), lastHours);

// `against` is a scenario when there are several, and otherwise a frame.
const choice = {
  scenario: comparing ? 1 : 0,
  difference: comparing,
  against: comparing ? 0 : study.scenarios[0].frames.findIndex(isSettled),
  frame: 0,
};
let shading, profile, player = 0, drawRequested = false;

const chosenFrames = () => study.scenarios[choice.scenario].frames;
const clockOf = frame => formatClock(frame.hours, lastHours);

// The frame that `frame` is compared with, or null.
function baseOf(frame) {
  if (!choice.difference) return null;
  if (!comparing) return chosenFrames()[choice.against];
  const { frames } = study.scenarios[choice.against];
  return frames[nearestFrame(frames, frame.hours)];
}

// Zones' connectors are no roads. Except in a toy network, they are drawn as if empty.
const connectors = study.links.length > MOST_LABELLED_LINKS ? [...study.links.keys()].filter(link => study.links[link].street < 0) : [];

function valuesOf(frame, base = baseOf(frame)) {
  const values = frame.flow.map((flow, link) => (base ? flow - base.flow[link] : flow));
  connectors.forEach(link => { values[link] = 0; });
  return values;
}

function largestOf(values) {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

const largestFlow = largestOf(
  study.scenarios.flatMap(({ frames }) => frames.filter(isSettled).map(frame => largestOf(valuesOf(frame, null)))));

// What the curve over the slider shows: all change in flow, or else the vehicles on the road.
function totalOf(frame, values) {
  let total = 0;
  for (let link = 0; link < values.length; link++) {
    total += Math.abs(values[link]) * (choice.difference ? 1 : frame.time[link]);
  }
  return total;
}

// One scale serves all times, so that they can be compared. A tiny change is shown as none.
function chooseShading() {
  let largest = 0.01 * largestFlow;
  profile = chosenFrames().map(frame => {
    if (!isSettled(frame)) return 0;
    const values = valuesOf(frame), own = largestOf(values);
    largest = Math.max(largest, own);
    return own > NEGLIGIBLE * largestFlow ? totalOf(frame, values) : 0;
  });
  shading = choice.difference
    ? changeShading(fullValue(largest))
    : (study.capacities ? loadShading : flowShading)(fullValue(largestFlow));
}

function showLegend() {
  const legend = byId("legend"), { shades, capacity, closed, edited } = map.picture, pen = map.makePen();
  const addRow = title => addElement(addElement(legend, "div"), "b", title).parentNode;
  const addSample = (row, text, border) => {
    const entry = addElement(row, "span");
    addElement(entry, "i").style.borderTop = border;
    entry.append(text);
  };
  legend.replaceChildren();
  const colours = addRow(shading.title), widths = addRow(shading.widthTitle);
  for (const shade of shading.order) {
    if (!shading.optional.includes(shade) || shades.some((own, link) => own === shade && capacity[link] >= 0)) {
      addSample(colours, shading.labels[shade], `${shade ? 6 : 2}px solid ${shading.colours[shade]}`);
    }
  }
  if (closed.length) addSample(colours, "closed", "3px dotted black");
  if (edited.size) addSample(colours, "changed by the scenario", `9px solid ${EDITED_COLOUR}`);
  [0.2, 0.6, 1].forEach(share => addSample(widths, formatNumber(share * shading.full), `${pen(share)}px solid #666`));
}

function showProfile() {
  const canvas = byId("profile"), context = prepareCanvas(canvas);
  const { clientWidth, clientHeight } = canvas, highest = largestOf(profile) || 1;
  canvas.title = choice.difference ? "Total change in flow through time" : "Vehicles on the road through time";
  context.moveTo(0, clientHeight);
  profile.forEach((value, frame) => {
    context.lineTo((clientWidth * frame) / (profile.length - 1), (clientHeight - 1) * (1 - value / highest));
  });
  context.lineTo(clientWidth, clientHeight);
  context.fillStyle = "#c5d9e8";
  context.fill();
}

function nameOfLink(link) {
  const { id, name, street } = study.links[link];
  return street < 0 ? `connector ${id}` : name || `link ${id}`;
}

function describeView(frame, values) {
  const name = study.scenarios[choice.scenario].name, base = baseOf(frame);
  const largest = largestOf(values), link = values.findIndex(value => Math.abs(value) === largest);
  if (!base) {
    const over = frame.capacity.filter((capacity, i) => capacity > 0 && values[i] + frame.preload[i] > capacity).length;
    const load = study.capacities ? `${formatNumber(over)} ${over === 1 ? "link is" : "links are"} over capacity; ` : "";
    const when = comparing ? `${name} at ${clockOf(frame)}` : lastHours > 0 ? `At ${clockOf(frame)}` : name;
    const where = study.links[link]?.name ? `, on ${nameOfLink(link)}` : "";
    return `${when}: ${load}the largest flow is ${formatNumber(largest)} veh/h${where}.`;
  }
  const what = comparing
    ? `${name} minus ${study.scenarios[choice.against].name} at ${clockOf(frame)}`
    : `${clockOf(frame)} minus ${clockOf(base)}`;
  if (largest <= NEGLIGIBLE * largestFlow) return `${what}: no difference.`;
  return `${what}: the largest change is ${formatChange(values[link])} veh/h, on ${nameOfLink(link)}.`;
}

function showDetails() {
  const box = byId("details"), link = map.selected;
  box.hidden = link < 0;
  if (box.hidden) return;
  const frame = chosenFrames()[choice.frame], base = baseOf(frame), { id, name, district, from, to } = study.links[link];
  const capacity = frame.capacity[link], preload = frame.preload[link];
  const seconds = { h: 3600, min: 60 }[study.timeUnit];
  const [timeScale, timeUnit] = seconds * frame.time[link] < 60 ? [seconds, "s"] : [1, study.timeUnit];
  const change = (key, scale = 1) => (base ? ` (${formatChange(scale * (frame[key][link] - base[key][link]))})` : "");
  box.replaceChildren();
  addElement(box, "b", nameOfLink(link).replace(/^link/, "Link") + (district ? `, ${district}` : ""));
  addElement(box, name ? "small" : "span", `${name ? `Link ${id}: ` : ""}${study.nodes[from].id} → ${study.nodes[to].id}`);
  addElement(box, "span", `Flow: ${formatNumber(frame.flow[link])} veh/h${change("flow")}`);
  if (capacity < 0) {
    addElement(box, "span", capacity === CLOSED ? "Closed" : "Not in this scenario");
    return;
  }
  const timeChange = base && base.capacity[link] >= 0 ? change("time", timeScale) : "";
  addElement(box, "span", `Time: ${formatNumber(timeScale * frame.time[link])} ${timeUnit}${timeChange}`);
  if (preload > 0) addElement(box, "span", `Background flow: ${formatNumber(preload)} veh/h`);
  if (capacity > 0) {
    const load = Math.round((100 * (frame.flow[link] + preload)) / capacity);
    addElement(box, "span", `Load: ${load}% of ${formatNumber(capacity)} veh/h`);
  }
}

// What the map has to say of the place that was searched for.
function showFound() {
  const { found } = map, values = valuesOf(chosenFrames()[choice.frame]);
  byId("found").hidden = !found;
  if (!found) return;
  const most = sign => found.links.reduce((best, link) => Math.max(best, sign * values[link]), 0);
  const changes = [[1, "more"], [-1, "less"]].filter(([sign]) => most(sign) > NEGLIGIBLE * largestFlow)
    .map(([sign, word]) => `up to ${formatNumber(most(sign))} veh/h ${word}`);
  const told = choice.difference ? changes.join(", and elsewhere ") || "no change" : `up to ${formatNumber(most(1))} veh/h in one direction`;
  byId("found").textContent = `${found.name}: ${told}.`;
}

function showPlace(place) {
  map.found = place;
  if (place) map.showLinks(place.links);
  showFound();
  actions.moved();
}

// The links that the scenario edits, and those that gain or lose a third as much as any.
function changedLinks() {
  const values = valuesOf(chosenFrames()[choice.frame]), least = Math.max(largestOf(values) / 3, NEGLIGIBLE * largestFlow);
  const moved = comparing && choice.difference ? [...values.keys()].filter(link => Math.abs(values[link]) > least) : [];
  return [...study.scenarios[choice.scenario].edited, ...moved];
}

function requestDraw() {
  if (drawRequested) return;
  drawRequested = true;
  requestAnimationFrame(() => {
    drawRequested = false;
    map.draw();
    showLegend();
  });
}

function showFrame(index) {
  choice.frame = Math.min(Math.max(index, 0), chosenFrames().length - 1);
  const frame = chosenFrames()[choice.frame], values = valuesOf(frame);
  const shades = new Uint8Array(values.length).map((_, link) => shading.shade(frame, link, values[link]));
  const leastShare = link => (choice.difference && shades[link] ? 0.2 : 0); // to stand out from the unchanged
  map.picture = {
    colours: shading.colours,
    shades,
    shares: values.map((value, link) => Math.min(Math.max(Math.abs(value) / shading.full, leastShare(link)), 1)),
    capacity: frame.capacity,
    edited: study.scenarios[choice.scenario].edited,
    labelOf: link => (choice.difference ? formatChange : formatNumber)(values[link]),
    closed: [...values.keys()].filter(link => frame.capacity[link] === CLOSED && study.links[link].everOpen),
  };
  byId("time").value = choice.frame;
  byId("time").setAttribute("aria-valuetext", clockOf(frame));
  byId("clock").textContent = clockOf(frame);
  byId("status").textContent =
    describeView(frame, values) + (isSettled(frame) ? "" : " This is the tracker's start-up, not traffic.");
  showDetails();
  showFound();
  requestDraw();
}

// Applies a change of choice, and stays at the same time of day.
function choose(change) {
  const { hours } = chosenFrames()[choice.frame];
  Object.assign(choice, change);
  chooseShading();
  byId("scenario").value = choice.scenario;
  byId("against").value = choice.against;
  byId("view-load").setAttribute("aria-pressed", !choice.difference);
  byId("view-difference").setAttribute("aria-pressed", choice.difference);
  byId("against-choice").hidden = !choice.difference;
  byId("timeline").hidden = chosenFrames().length < 2;
  byId("time").max = chosenFrames().length - 1;
  showProfile();
  showFrame(nearestFrame(chosenFrames(), hours));
}

// The map opens where there is most to see: at the peak or the largest difference, and on what changed.
// Another scenario keeps the reader's time, if it has something to show then.
function openScenario(scenario, keepsTime = true) {
  choose({ scenario });
  if (!keepsTime || !profile[choice.frame]) {
    showFrame(profile.findIndex((total, frame) => total === largestOf(profile) && isSettled(chosenFrames()[frame])));
  }
  byId("zoom-change").hidden = changedLinks().length === 0;
  map.showLinks(map.found?.links ?? changedLinks());
}

const actions = {
  moved() {
    map.selected = -1;
    showDetails();
    requestDraw();
  },
  pointAt(x, y, reach) {
    const link = map.linkAt(x, y, reach), box = byId("details"), { clientWidth, clientHeight } = map.canvas;
    if (link !== map.selected) requestDraw();
    map.selected = link;
    showDetails();
    box.style.left = "0";
    box.style.left = `${Math.max(0, x + 16 + box.offsetWidth > clientWidth ? x - 16 - box.offsetWidth : x + 16)}px`;
    box.style.top = `${Math.max(0, y + 16 + box.offsetHeight > clientHeight ? y - 16 - box.offsetHeight : y + 16)}px`;
  },
  step: frames => showFrame(choice.frame + frames),
  togglePlay() {
    const count = chosenFrames().length, pause = Math.min(Math.max(20000 / count, 60), 700);
    clearInterval(player);
    player = player ? 0 : setInterval(() => showFrame((choice.frame + 1) % chosenFrames().length), pause);
    byId("play").textContent = player ? "Pause" : "Play";
    byId("status").setAttribute("aria-live", player ? "off" : "polite");
  },
};

function connectControls() {
  const on = (id, event, action) => byId(id).addEventListener(event, ({ target }) => action(Number(target.value)));
  const onZoom = (id, action) => on(id, "click", () => { action(); actions.moved(); });
  on("scenario", "change", openScenario);
  on("against", "change", against => choose({ against }));
  on("view-load", "click", () => choose({ difference: false }));
  on("view-difference", "click", () => choose({ difference: true }));
  on("time", "input", showFrame);
  on("play", "click", actions.togglePlay);
  onZoom("zoom-in", () => map.zoomBy(1.5));
  onZoom("zoom-out", () => map.zoomBy(1 / 1.5));
  onZoom("zoom-fit", () => map.fit());
  onZoom("zoom-change", () => map.showLinks(changedLinks()));
  watchSearch(study, byId("search"), byId("matches"), showPlace);
  document.addEventListener("DOMContentLoaded", () => linkTables(study, showPlace));
  addEventListener("beforeprint", () => document.querySelectorAll("#findings details").forEach(part => { part.open = true; }));
  watchPointers(map, actions);
  watchKeys(map, actions);
  new ResizeObserver(() => { showProfile(); requestDraw(); }).observe(map.canvas);
}

function fillControls() {
  const fill = (id, names) => names.forEach((name, index) => byId(id).add(new Option(name, index)));
  const names = study.scenarios.map(({ name }) => name);
  fill("scenario", names);
  fill("against", comparing ? names : chosenFrames().map(clockOf));
  byId("scenario-choice").hidden = !comparing;
  byId("view-load").parentNode.hidden = !comparing && chosenFrames().length < 2;
  byId("search").placeholder = study.districts.length ? "Find a street or district" : study.streets.length ? "Find a street" : "Find a node or link";
  byId("view-load").textContent = study.capacities ? "Load" : "Flow";
  byId("small-print").textContent = [
    study.schematic && "Schematic: the network has no coordinates.",
    study.links.some(link => link.twoWay) && "Each direction is drawn on its right-hand side.",
    connectors.length && "Zones' connectors are drawn as if empty.",
    study.unplaced && `Links left out for lack of coordinates: ${study.unplaced}.`,
    study.credit && `Network data ${study.credit}.`,
  ].filter(Boolean).join(" ");
}

fillControls();
openScenario(choice.scenario, false);
connectControls();
