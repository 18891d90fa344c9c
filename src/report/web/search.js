// Finds streets, districts, nodes and links by what the reader types. A place has a `name`, a
// `kind` and its `links`.

const MOST_MATCHES = 8;

// Letter case and accents do not count.
const plainOf = text => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").replace(/’/g, "'").toLowerCase();

// Whole names come first, then those in which a word starts so, then the longer streets.
function findNamed(places, wanted) {
  const words = wanted.split(/\s+/), matches = [];
  for (const place of places) {
    place.plain = place.plain || plainOf([place.name, ...place.aliases].join(" / "));
    if (!words.every(word => place.plain.includes(word))) continue;
    const rank = place.plain.split(/ [-/] /).includes(wanted) ? 0 : ` ${place.plain}`.includes(` ${wanted}`) ? 1 : 2;
    matches.push({ place, rank });
  }
  matches.sort((a, b) => a.rank - b.rank || b.place.links.length - a.place.links.length);
  return matches.map(({ place }) => place);
}

// Ids that are numbers must be typed whole, or every digit would match hundreds.
function findByIds(study, wanted) {
  const matches = id => (/\d/.test(wanted) ? id.toLowerCase() === wanted : id.toLowerCase().includes(wanted));
  const numbersOf = items => [...items.keys()].filter(number => matches(items[number].id)).slice(0, MOST_MATCHES);
  const linksAt = node => [...study.links.keys()].filter(link => [study.links[link].from, study.links[link].to].includes(node));
  return [
    ...numbersOf(study.nodes).map(node => ({ name: study.nodes[node].id, kind: "node", links: linksAt(node) })),
    ...numbersOf(study.links).map(link => ({ name: study.links[link].id, kind: "link", links: [link] })),
  ];
}

function findPlaces(study, text) {
  const wanted = plainOf(text.trim());
  if (!wanted) return [];
  const named = findNamed([...study.districts, ...study.streets], wanted);
  const ids = findByIds(study, text.trim().toLowerCase());
  return (/^\d+$/.test(wanted) ? [...ids, ...named] : [...named, ...ids]).slice(0, MOST_MATCHES);
}

// Calls show(place) for the place that the reader chooses, and show(null) when the box is emptied.
function watchSearch(study, input, list, show) {
  const pick = place => {
    input.value = place.name;
    list.replaceChildren();
    show(place);
  };
  input.addEventListener("input", () => {
    const places = findPlaces(study, input.value);
    list.replaceChildren();
    for (const place of places) {
      const button = addElement(list, "button", place.name);
      addElement(button, "small", place.kind);
      button.addEventListener("click", () => pick(place));
    }
    if (!input.value) show(null);
    else if (!places.length) addElement(list, "p", "Nothing on this map has that name.");
  });
  input.parentNode.addEventListener("keydown", event => {
    const stops = [input, ...list.querySelectorAll("button")], at = stops.indexOf(document.activeElement);
    const keys = {
      "ArrowDown": () => stops[Math.min(at + 1, stops.length - 1)].focus(),
      "ArrowUp": () => stops[Math.max(at - 1, 0)].focus(),
      "Enter": () => stops[Math.max(at, 1)]?.click(),
      "Escape": () => list.replaceChildren(),
    };
    if (!keys[event.key]) return;
    event.preventDefault();
    keys[event.key]();
  });
  document.addEventListener("click", ({ target }) => input.parentNode.contains(target) || list.replaceChildren());
}

// Makes the name of a street or district in a table lead to the map.
function linkTables(study, show) {
  const places = new Map([...study.districts, ...study.streets].map(place => [place.name, place]));
  for (const cell of document.querySelectorAll("#tables td:first-child")) {
    const place = places.get(cell.textContent);
    if (!place) continue;
    cell.replaceChildren();
    Object.assign(addElement(cell, "a", place.name), { href: "#map" }).addEventListener("click", () => show(place));
  }
}
