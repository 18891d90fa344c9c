// The colour and width of each link, in the classes that shading.c defines.
//
// A shading has `colours` in drawing order with their `labels`, their `order` in the legend (where
// the `optional` ones show only if used), the `full` value of the widest link, and `shade`, which
// gives a link its index into the colours.

const TRACE = 1e-7; // a flow under this share of the full width is none

function classOf(value, breaks) {
  let found = 0;
  while (found < breaks.length && value >= breaks[found]) found++;
  return found;
}

// The least of 1, 2 or 5 times a power of ten that is at least `value`.
function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [1, 2, 5, 10].find(leading => leading * power >= value * (1 - 1e-12));
}

function fullValue(largest) {
  const step = roundStep((largest || 1) / 8);
  return step * Math.ceil((largest || 1) / step - 0.25);
}

function classLabels(breaks, scale, unit) {
  const edges = breaks.map(edge => formatNumber(edge * scale));
  const middle = edges.slice(1).map((edge, i) => `${edges[i]} to ${edge}`);
  return [`under ${edges[0]}`, ...middle, `over ${edges[edges.length - 1]}`].map(text => text + unit);
}

function loadShading(full) {
  const { breaks, colours } = study.palettes.load;
  return {
    full, colours, title: "Flow / capacity", widthTitle: "Flow (veh/h)",
    labels: ["no traffic", "no capacity given", ...classLabels(breaks, 100, "%")],
    order: [0, 1, 2, 3, 4, 5, 6, 7], optional: [0, 1],
    shade(frame, link, value) {
      const flow = value + frame.preload[link], capacity = frame.capacity[link];
      return flow <= TRACE * full ? 0 : capacity <= 0 ? 1 : 2 + classOf(flow / capacity, breaks);
    },
  };
}

function flowShading(full) {
  const { breaks, colours } = study.palettes.flow;
  return {
    full, colours, title: "Flow (veh/h)", widthTitle: "Width",
    labels: ["no traffic", ...classLabels(breaks, full, "")],
    order: [0, 1, 2, 3, 4, 5], optional: [0],
    shade: (frame, link, value) => (value > TRACE * full ? 1 + classOf(value / full, breaks) : 0),
  };
}

function changeShading(full) {
  const { breaks, colours } = study.palettes.change;
  const [least, ...sizes] = classLabels(breaks, full, "");
  return {
    full, colours, title: "Change in flow (veh/h)", widthTitle: "Size of change (veh/h)",
    labels: [`${least} either way`, ...sizes.flatMap(size => [`${size} less`, `${size} more`])],
    order: [5, 3, 1, 0, 2, 4, 6], optional: [],
    shade(frame, link, value) {
      const size = classOf(Math.abs(value) / full, breaks);
      return size && 2 * size - (value < 0);
    },
  };
}
