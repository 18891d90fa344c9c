// Draws the network, and finds the link under a point. Screen places are in CSS pixels.

const WIDTH_STEPS = 20, MOST_NAMED_NODES = 80, MOST_LABELLED_LINKS = 24;
const EDITED_COLOUR = "#ffe066", FOUND_COLOUR = "#7fe3d0";

class MapCanvas {
  constructor(canvas, study) {
    this.canvas = canvas;
    this.study = study;
    this.zoom = 1;
    this.centre = { x: study.width / 2, y: study.height / 2 };
    this.selected = -1;
    this.found = null; // the place that the reader searched for
    this.labelled = []; // the streets whose names were drawn
    // Set by the caller: `colours`, the `closed` and the `edited` links, and by link `shades`, `shares` of the full
    // width, `capacity` and `labelOf`.
    this.picture = null;
    const shape = Math.min(Math.max(study.height / (study.width || 0.01), 0.45), 1.2);
    canvas.style.aspectRatio = 1 / shape;
    canvas.style.minHeight = study.links.length > 400 ? "min(460px, 65vh)" : "300px";
  }

  // Pixels for 1 of the network.
  get scale() {
    const { clientWidth, clientHeight } = this.canvas, { width, height, nodes } = this.study;
    const margin = nodes.length <= MOST_NAMED_NODES ? 80 : 24;
    const fit = Math.min((clientWidth - 1.4 * margin) / width, (clientHeight - margin) / height);
    return this.zoom * Math.max(1, Math.min(fit, 5000));
  }

  get transform() {
    const scale = this.scale;
    return {
      scale,
      left: this.canvas.clientWidth / 2 - this.centre.x * scale,
      top: this.canvas.clientHeight / 2 - this.centre.y * scale,
    };
  }

  panBy(dx, dy) {
    const clamp = (value, high) => Math.min(Math.max(value, 0), high);
    this.centre = {
      x: clamp(this.centre.x - dx / this.scale, this.study.width),
      y: clamp(this.centre.y - dy / this.scale, this.study.height),
    };
  }

  // Keeps the screen point x, y where it is.
  zoomBy(factor, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2) {
    const zoom = Math.min(Math.max(this.zoom * factor, 0.5), 1000), growth = zoom / this.zoom;
    this.zoom = zoom;
    this.panBy((this.canvas.clientWidth / 2 - x) * (growth - 1), (this.canvas.clientHeight / 2 - y) * (growth - 1));
  }

  fit() {
    this.zoom = 1;
    this.centre = { x: this.study.width / 2, y: this.study.height / 2 };
  }

  // Fills the view with `links`, and enough around them to tell where they are.
  showLinks(links) {
    const low = [Infinity, Infinity], high = [-Infinity, -Infinity];
    for (const link of links) {
      this.study.links[link].points.forEach((value, i) => {
        low[i & 1] = Math.min(low[i & 1], value);
        high[i & 1] = Math.max(high[i & 1], value);
      });
    }
    this.fit();
    if (low[0] > high[0]) return;
    const size = axis => Math.max(1.3 * (high[axis] - low[axis]), 9 * this.study.typicalLength);
    const zoom = Math.min(this.canvas.clientWidth / size(0), this.canvas.clientHeight / size(1)) / this.scale;
    if (zoom < 1.25) return;
    this.zoom = Math.min(zoom, 1000);
    this.centre = { x: (low[0] + high[0]) / 2, y: (low[1] + high[1]) / 2 };
  }

  // A link's width for its share of the full one. Links widen as the map gives them room.
  makePen() {
    const widest = Math.min(Math.max(1.1 * Math.sqrt(this.study.typicalLength * this.scale), 3.6), 16);
    const thinnest = Math.min(Math.max(widest / 8, 0.6), 1.4);
    return share => thinnest + (widest - thinnest) * share;
  }

  // Calls visit(x, y, isFirst) along a link, on its right-hand side if the road is two-way.
  trace(link, width, { scale, left, top }, visit) {
    const { points, twoWay } = this.study.links[link], last = points.length - 2;
    for (let i = 0; i <= last; i += 2) {
      const before = Math.max(i - 2, 0), after = Math.min(i + 2, last);
      const dx = points[after] - points[before], dy = points[after + 1] - points[before + 1];
      const shift = twoWay ? (width / 2 + 0.3) / (Math.sqrt(dx * dx + dy * dy) || 1) : 0;
      visit(left + points[i] * scale - dy * shift, top + points[i + 1] * scale + dx * shift, i === 0);
    }
  }

  stroke(context, links, width, colour, laneWidth = width) {
    const transform = this.transform;
    const visit = (x, y, isFirst) => (isFirst ? context.moveTo(x, y) : context.lineTo(x, y));
    context.lineWidth = width;
    context.strokeStyle = colour;
    // One long path takes the browser far longer than many short ones.
    for (let first = 0; first < links.length; first += 64) {
      context.beginPath();
      links.slice(first, first + 64).forEach(link => this.trace(link, laneWidth, transform, visit));
      context.stroke();
    }
  }

  // A link of another scenario shows only as a difference.
  isAbsent(link) {
    return this.picture.capacity[link] === ABSENT && this.picture.shares[link] === 0;
  }

  drawHalo(context, pen, links, colour) {
    for (const link of links) {
      const width = pen(this.picture.shares[link]);
      this.stroke(context, [link], width + (links.length > 100 ? 3 : 8), colour, width);
    }
  }

  drawLinks(context, pen) {
    const { colours, shades, shares, closed, edited } = this.picture, groups = [];
    this.drawHalo(context, pen, [...edited], EDITED_COLOUR);
    this.drawHalo(context, pen, this.found?.links ?? [], FOUND_COLOUR);
    for (let link = 0; link < shades.length; link++) {
      if (this.isAbsent(link)) continue;
      const group = shades[link] * (WIDTH_STEPS + 1) + Math.round(shares[link] * WIDTH_STEPS);
      (groups[group] = groups[group] || []).push(link);
    }
    groups.forEach((links, group) => {
      const width = pen((group % (WIDTH_STEPS + 1)) / WIDTH_STEPS);
      this.stroke(context, links, width, colours[Math.floor(group / (WIDTH_STEPS + 1))]);
    });
    for (const link of closed) {
      this.stroke(context, [link], 3.6, "white", pen(shares[link]));
    }
    for (const link of closed) {
      context.setLineDash([1, 5]);
      this.stroke(context, [link], 2.8, "black", pen(shares[link]));
      context.setLineDash([]);
    }
    if (this.selected >= 0) {
      const width = pen(shares[this.selected]);
      this.stroke(context, [this.selected], width + 4, "black", width);
      this.stroke(context, [this.selected], width + 1, colours[shades[this.selected]], width);
    }
  }

  // The middle of a link on the screen, and the way it runs there.
  middleOf(link, width) {
    const points = [];
    this.trace(link, width, this.transform, (x, y) => points.push({ x, y }));
    const to = points[points.length >> 1], from = points[(points.length >> 1) - 1];
    return { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2, angle: Math.atan2(to.y - from.y, to.x - from.x) };
  }

  drawArrow(context, link, { x, y, angle }, size) {
    context.save();
    context.translate(x, y);
    context.rotate(angle);
    context.fillStyle = this.picture.colours[this.picture.shades[link]];
    context.fill(new Path2D(`M${size} 0L${-size} ${size}V${-size}Z`));
    context.restore();
  }

  // The nodes on the screen, by number; null if there are too many to name.
  nodesInView() {
    const { scale, left, top } = this.transform, { clientWidth, clientHeight } = this.canvas;
    const shown = new Map();
    for (const [node, { id, x, y }] of this.study.nodes.entries()) {
      const at = { id, x: left + x * scale, y: top + y * scale, angles: [] };
      if (at.x > 0 && at.x < clientWidth && at.y > 0 && at.y < clientHeight) shown.set(node, at);
      if (shown.size > MOST_NAMED_NODES) return null;
    }
    return shown;
  }

  // Writes `text` at `gap` from a point, in the direction `angle`, unless that room is `taken`.
  drawBeside(context, taken, text, { x, y }, angle, gap) {
    const half = context.measureText(text).width / 2 + 2, dx = Math.cos(angle), dy = Math.sin(angle);
    const edge = 1 / Math.max(Math.abs(dx), Math.abs(dy));
    x = Math.min(Math.max(x + dx * (gap + edge * half), half), this.canvas.clientWidth - half);
    y += dy * (gap + edge * 7);
    if (taken.some(other => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < other.rise + 7)) return;
    taken.push({ x, y, half, rise: 7 });
    this.drawText(context, text, x, y);
  }

  // Nodes are named, and one-way links get arrows, once few enough are in view. Among named
  // streets, a node's number is only noise.
  drawLettering(context, pen, taken) {
    const nodes = this.nodesInView(), radius = 2 + pen(1) / 5, middles = [];
    if (!nodes) return;
    this.study.links.forEach(({ from, to, twoWay, points }, link) => {
      if (!points.length || !(nodes.has(from) || nodes.has(to)) || this.isAbsent(link)) return;
      const width = pen(this.picture.shares[link]), middle = this.middleOf(link, width);
      if (!twoWay) this.drawArrow(context, link, middle, 4 + 0.7 * width);
      middles.push({ link, width, ...middle });
      [nodes.get(from), nodes.get(to)].forEach(at => at?.angles.push(Math.atan2(middle.y - at.y, middle.x - at.x)));
    });
    if (this.study.streets.length > MOST_NAMED_NODES && /^\d+$/.test(this.study.nodes[0].id)) return;
    Object.assign(context, { fillStyle: "white", strokeStyle: "#222", lineWidth: 1 });
    nodes.forEach(({ x, y }) => {
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
      taken.push({ x, y, half: 2, rise: 2 });
    });
    nodes.forEach(at => this.drawBeside(context, taken, at.id, at, widestOpening(at.angles), radius + 4));
    if (this.study.links.length > MOST_LABELLED_LINKS) return;
    for (const at of middles) {
      this.drawBeside(context, taken, this.picture.labelOf(at.link), at, at.angle + Math.PI / 2, 6 + 0.7 * at.width);
    }
  }

  drawText(context, text, x, y, colour = "#222") {
    Object.assign(context, { fillStyle: colour, strokeStyle: "#ffffffd8", lineWidth: 3.5 });
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  }

  drawScaleBar(context) {
    const perKilometre = this.scale / this.study.kilometres, kilometres = roundStep(50 / perKilometre);
    const length = kilometres * perKilometre, y = this.canvas.clientHeight - 12;
    Object.assign(context, { strokeStyle: "#222", lineWidth: 1.2 });
    context.stroke(new Path2D(`M12 ${y - 4}v4h${length}v-4`));
    const text = kilometres < 1 ? `${formatNumber(1000 * kilometres)} m` : `${formatNumber(kilometres)} km`;
    this.drawText(context, text, 12 + length / 2, y - 10);
  }

  draw() {
    const context = prepareCanvas(this.canvas), pen = this.makePen();
    Object.assign(context, { lineCap: "round", lineJoin: "round", textAlign: "center", textBaseline: "middle" });
    context.font = "12px system-ui, sans-serif";
    this.drawLinks(context, pen);
    const { clientWidth, clientHeight } = this.canvas, taken = [];
    this.drawLettering(context, pen, taken);
    taken.push({ x: clientWidth, y: 0, half: 52, rise: 170 }, { x: 0, y: clientHeight, half: 130, rise: 30 }); // the buttons and the scale
    this.labelled = drawLabels(this, context, pen, taken);
    context.font = "12px system-ui, sans-serif";
    if (this.study.kilometres > 0) this.drawScaleBar(context);
  }

  // The link drawn nearest to the screen point, or -1 if none is within `reach` of it.
  linkAt(x, y, reach) {
    const transform = this.transform, pen = this.makePen();
    let nearest = -1, least = reach;
    for (let link = 0; link < this.study.links.length; link++) {
      if (this.isAbsent(link)) continue;
      const width = pen(this.picture.shares[link]);
      let fromX, fromY;
      this.trace(link, width, transform, (toX, toY, isFirst) => {
        const distance = isFirst ? Infinity : distanceToSegment(x - fromX, y - fromY, toX - fromX, toY - fromY);
        if (distance - width / 2 < least) {
          least = distance - width / 2;
          nearest = link;
        }
        fromX = toX;
        fromY = toY;
      });
    }
    return nearest;
  }
}

// The direction that lies farthest between those given.
function widestOpening(angles) {
  let best = -Math.PI / 2, widest = 0;
  angles.sort((a, b) => a - b).forEach((angle, i) => {
    const opening = (angles[i + 1] ?? angles[0] + 2 * Math.PI) - angle;
    if (opening > widest) [best, widest] = [angle + opening / 2, opening];
  });
  return best;
}

// From the point x, y to the segment from the origin to dx, dy.
function distanceToSegment(x, y, dx, dy) {
  const along = Math.min(Math.max((x * dx + y * dy) / (dx * dx + dy * dy || 1), 0), 1);
  return Math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2);
}

// Clears a canvas, gives it the screen's resolution, and returns a context in CSS pixels.
function prepareCanvas(canvas) {
  const ratio = window.devicePixelRatio || 1;
  canvas.width = Math.round(canvas.clientWidth * ratio);
  canvas.height = Math.round(canvas.clientHeight * ratio);
  const context = canvas.getContext("2d");
  context.scale(ratio, ratio);
  return context;
}
