// The network and its scenarios, unpacked from what page_map.c wrote.

const DIGIT_VALUES = new Uint8Array(128);
[..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"].forEach((digit, value) => {
  DIGIT_VALUES[digit.charCodeAt(0)] = value;
});

// Four digits of base 64 are the upper bits of a float, without its sign.
function unpackFloats(text) {
  const bits = new Uint32Array(text.length / 4);
  for (let i = 0; i < text.length; i++) {
    bits[i >> 2] |= DIGIT_VALUES[text.charCodeAt(i)] << (25 - 6 * (i & 3));
  }
  return new Float32Array(bits.buffer);
}

// Points are x, y in turn, from the top left corner; the longer side of the network is 1.
function unpackLinks(raw) {
  let at = 0, x = 0, y = 0;
  return raw.linkIds.map(id => {
    const [from, to, name, street, district, twoWay, count] = raw.links.slice(at, at += 7);
    const points = [];
    for (let i = 0; i < count; i++) {
      points.push((x += raw.links[at++]) / raw.grid, (y += raw.links[at++]) / raw.grid);
    }
    const half = 2 * (count >> 1), last = points.length - 2;
    const middle = { x: (points[half - 2] + points[half]) / 2, y: (points[half - 1] + points[half + 1]) / 2 };
    const span = Math.hypot(points[last] - points[0], points[last + 1] - points[1]);
    return { id, from, to, name: raw.labels[name], street, district: raw.labels[district], twoWay, points, middle, span };
  });
}

// A map has no room for a second language, or for what tells namesakes apart.
function unpackStreets(raw, links) {
  const streets = new Map(raw.streets.map(([number, name, district]) => [number, {
    name, label: name.split(/ - | \(/)[0], kind: raw.labels[district] || "street", links: [], aliases: new Set(),
  }]));
  links.forEach(({ street, name }, link) => {
    streets.get(street)?.links.push(link);
    streets.get(street)?.aliases.add(name);
  });
  return [...streets.values()];
}

// The largest come first.
function gatherDistricts(links) {
  const districts = new Map();
  links.forEach(({ district: name, street, points }, link) => {
    if (!name || street < 0 || !points.length) return;
    if (!districts.has(name)) districts.set(name, { name, kind: "district", links: [], aliases: [] });
    districts.get(name).links.push(link);
  });
  for (const district of districts.values()) {
    const mean = measure => district.links.reduce((sum, link) => sum + measure(links[link].middle), 0) / district.links.length;
    district.middle = { x: mean(at => at.x), y: mean(at => at.y) };
    district.radius = mean(at => Math.hypot(at.x - district.middle.x, at.y - district.middle.y));
  }
  return [...districts.values()].sort((a, b) => b.links.length - a.links.length);
}

function placeNodes(ids, links) {
  const nodes = ids.map(id => ({ id }));
  for (const { from, to, points } of links) {
    if (points.length) {
      [nodes[from].x, nodes[from].y] = points;
      [nodes[to].x, nodes[to].y] = points.slice(-2);
    }
  }
  return nodes;
}

const CLOSED = -1, ABSENT = -2; // in place of a capacity

// Frames share their capacities and preloads until those change.
function unpackScenario(raw, linkCount) {
  const place = Int32Array.from({ length: linkCount }, (_, link) => link);
  raw.moved.forEach(([link, to]) => { place[link] = to; });
  let capacity = new Float32Array(linkCount).fill(ABSENT), preload = new Float32Array(linkCount);
  const frames = raw.frames.map(({ hours, values, changes }) => {
    const both = unpackFloats(values);
    const flow = new Float32Array(linkCount), time = new Float32Array(linkCount);
    for (let link = 0; link < both.length / 2; link++) {
      flow[place[link]] = both[2 * link];
      time[place[link]] = both[2 * link + 1];
    }
    if (changes.length) {
      capacity = capacity.slice();
      preload = preload.slice();
    }
    for (let i = 0; i < changes.length; i += 3) {
      capacity[place[changes[i]]] = changes[i + 1];
      preload[place[changes[i]]] = changes[i + 2];
    }
    return { hours, flow, time, capacity, preload };
  });
  return { name: raw.name, frames, edited: new Set(raw.edited) };
}

function readStudy(element) {
  const raw = JSON.parse(element.textContent);
  const links = unpackLinks(raw);
  const scenarios = raw.scenarios.map(scenario => unpackScenario(scenario, links.length));
  // A road that is never open to cars is no news, and is drawn like an empty one.
  const frames = scenarios.flatMap(scenario => scenario.frames);
  links.forEach((link, index) => { link.everOpen = frames.some(frame => frame.capacity[index] >= 0); });
  return {
    ...raw, links, scenarios,
    nodes: placeNodes(raw.nodeIds, links), streets: unpackStreets(raw, links), districts: gatherDistricts(links),
  };
}

function nearestFrame(frames, hours) {
  const distance = index => Math.abs(frames[index].hours - hours);
  return frames.reduce((best, _, index) => (distance(index) < distance(best) ? index : best), 0);
}

function addElement(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

function formatNumber(value) {
  const digits = Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return (Math.abs(value) < 1e-6 ? 0 : value).toLocaleString("en-GB", digits);
}

function formatChange(value) {
  return (value >= 1e-6 ? "+" : "") + formatNumber(value);
}

// "07:30"; with its day if the run, which ends at `lastHours`, is longer than one.
function formatClock(hours, lastHours) {
  const seconds = Math.round(hours * 3600);
  const day = lastHours > 24.001 ? Math.floor(seconds / 86400) : 0, rest = seconds - day * 86400;
  const parts = [rest / 3600, (rest / 60) % 60].concat(rest % 60 || []);
  const clock = parts.map(part => String(Math.floor(part)).padStart(2, "0")).join(":");
  return lastHours > 24.001 ? `day ${day + 1} ${clock}` : clock;
}
