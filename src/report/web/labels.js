// The names of streets and districts on the map, as many as have room.

const MOST_STREET_LABELS = 45, LABEL_PITCH = 9;

// A label of any angle takes its room as a row of small boxes.
function boxesAlong(x, y, angle, half) {
  const boxes = [];
  for (let along = -half; along <= half + LABEL_PITCH / 2; along += LABEL_PITCH) {
    boxes.push({ x: x + along * Math.cos(angle), y: y + along * Math.sin(angle), half: 7, rise: 7 });
  }
  return boxes;
}

function isFree(map, taken, box) {
  const { clientWidth, clientHeight } = map.canvas;
  return box.x > 4 && box.y > 8 && box.x < clientWidth - 4 && box.y < clientHeight - 8 &&
    !taken.some(other => Math.abs(other.x - box.x) < other.half + box.half && Math.abs(other.y - box.y) < other.rise + box.rise);
}

// The links of a street that are on the screen, and how much it deserves a label.
function viewOfStreet(map, street) {
  const { scale, left, top } = map.transform, { clientWidth, clientHeight } = map.canvas;
  const { shares, edited } = map.picture, view = { street, spots: [], length: 0, weight: 0 };
  for (const link of street.links) {
    const { middle, span } = map.study.links[link];
    const x = left + middle.x * scale, y = top + middle.y * scale;
    if (!(x > 0 && x < clientWidth && y > 0 && y < clientHeight) || map.isAbsent(link)) continue;
    const weight = shares[link] + (edited.has(link) && edited.size < 60 ? 1 : 0);
    view.spots.push({ link, merit: (weight + 0.1) * Math.sqrt(span) });
    view.length += span * scale;
    view.weight = Math.max(view.weight, weight);
  }
  view.weight += (street === map.found ? 9 : 0) + Math.min(view.length / 4000, 0.15);
  return view;
}

// The name runs beside the street, so that its colour still shows.
function labelStreet(map, context, pen, taken, { street, spots, length, weight }) {
  const half = context.measureText(street.label).width / 2;
  if (length < (weight > 0.35 ? 0.8 : 2.5) * half && street !== map.found) return false;
  for (const { link } of spots.sort((a, b) => b.merit - a.merit).slice(0, 5)) {
    const width = pen(map.picture.shares[link]), middle = map.middleOf(link, 0);
    const angle = Math.atan(Math.tan(middle.angle));
    for (const side of [-1, 1]) {
      const gap = side * (8 + width * (map.study.links[link].twoWay ? 1 : 0.5));
      const x = middle.x - gap * Math.sin(angle), y = middle.y + gap * Math.cos(angle);
      const boxes = boxesAlong(x, y, angle, half);
      if (!boxes.every(box => isFree(map, taken, box))) continue;
      taken.push(...boxes);
      context.save();
      context.translate(x, y);
      context.rotate(angle);
      map.drawText(context, street.label, 0, 0);
      context.restore();
      return true;
    }
  }
  return false;
}

function labelDistricts(map, context, taken) {
  const { scale, left, top } = map.transform;
  context.font = "bold 11px system-ui, sans-serif";
  for (const { name, middle, radius } of map.study.districts) {
    const text = name.toUpperCase(), x = left + middle.x * scale, y = top + middle.y * scale;
    const half = context.measureText(text).width / 2, boxes = boxesAlong(x, y, 0, half);
    if (half > 3 * radius * scale + 10 || !boxes.every(box => isFree(map, taken, box))) continue;
    taken.push(...boxes);
    map.drawText(context, text, x, y, "#6b5b95");
  }
}

// Returns the names of the streets that got a label. The few that matter most come before the districts.
function drawLabels(map, context, pen, taken) {
  const { clientWidth, clientHeight } = map.canvas, shown = [];
  const limit = Math.min(MOST_STREET_LABELS, (clientWidth * clientHeight) / 14000);
  const views = map.study.streets.map(street => viewOfStreet(map, street)).filter(view => view.spots.length);
  views.sort((a, b) => b.weight - a.weight);
  const labelEach = some => {
    context.font = "11.5px system-ui, sans-serif";
    for (const view of some) {
      const { label } = view.street;
      if (shown.length < limit && !shown.includes(label) && labelStreet(map, context, pen, taken, view)) shown.push(label);
    }
  };
  labelEach(views.slice(0, 4));
  labelDistricts(map, context, taken);
  labelEach(views.slice(4, 400));
  return shown;
}
