// Land, rivers, districts and their names. Users' text is only ever set as textContent, here and in the other scripts.
function srElement(className, text, tag = "div") {
  const node = document.createElement(tag);
  node.className = className;
  node.textContent = text || "";
  return node;
}

function srTooltip(lines) {
  const box = srElement("sr-tooltip");
  lines.forEach((line) => line && box.appendChild(srElement("", line)));
  return box;
}

function srDrawBackdrop(map, data) {
  const { districts, scenery } = window.storeRouteBackdrop;
  map.createPane("backdrop").style.zIndex = 150; // beneath the tiles
  function fill(features, className, fillColor, outline) {
    const style = { stroke: Boolean(outline), color: outline, weight: 1, fillColor, fillOpacity: 1, className };
    L.geoJSON(features, { style, pane: "backdrop", interactive: false }).addTo(map);
  }
  const ofKind = (kind) => scenery.features.filter((feature) => feature.properties.kind === kind);
  fill(ofKind("land"), "sr-land", "#ECEDE8");
  fill(districts, "sr-district", "#FAFAF6", "#C3CAD2");
  fill(ofKind("river"), "sr-river", "#C9E0F0");
  L.control.scale({ imperial: false, maxWidth: 80 }).addTo(map);
  map.attributionControl.setPrefix("Leaflet").addAttribution("cnmaps-data").addAttribution(data.credit);
  srDrawNames(map, data, districts, scenery);
}

// A name takes the first of its spots that is in view and that no stop, control or other name covers, and is hidden if there is none.
function srDrawNames(map, data, districts, scenery) {
  const CELL = 6;
  const pane = map.createPane("names");
  pane.style.zIndex = 250;
  pane.classList.add("leaflet-zoom-hide");

  function contains(ring, [x, y]) {
    let inside = false;
    for (let index = 1; index < ring.length; index++) {
      const from = ring[index - 1];
      const to = ring[index];
      if (from[1] > y === to[1] > y) continue;
      if (x < from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0])) inside = !inside;
    }
    return inside;
  }

  function spotsIn({ properties: { label }, geometry }) {
    const [ring] = geometry.coordinates.find(([outline]) => contains(outline, label)) || geometry.coordinates[0];
    const { min, max } = L.bounds(ring);
    const spots = [];
    for (let across = 1; across < 8; across++) {
      for (let up = 1; up < 8; up++) spots.push([min.x + ((max.x - min.x) * across) / 8, min.y + ((max.y - min.y) * up) / 8]);
    }
    const apart = ([x, y]) => Math.hypot(x - label[0], y - label[1]);
    return [label, ...spots.filter((spot) => contains(ring, spot)).sort((a, b) => apart(a) - apart(b))];
  }

  function name(words, className, spots) {
    const text = words[data.language];
    const halfWidth = text.length * (data.language === "zh" ? 6.5 : 3.6) + 6;
    return { node: pane.appendChild(srElement(className, text)), halfWidth, spots };
  }

  function cellsUnder({ x, y }, halfWidth, halfHeight) {
    const cells = [];
    for (let across = Math.floor((x - halfWidth) / CELL); across * CELL <= x + halfWidth; across++) {
      for (let down = Math.floor((y - halfHeight) / CELL); down * CELL <= y + halfHeight; down++) cells.push(across * 1e6 + down);
    }
    return cells;
  }

  function cellsUnderControl(control) {
    const { x, y, width, height } = control.getBoundingClientRect();
    const middle = map.mouseEventToLayerPoint({ clientX: x + width / 2, clientY: y + height / 2 });
    return cellsUnder(middle, width / 2, height / 2);
  }

  function isInView(point, halfWidth, halfHeight) {
    const { x, y } = map.layerPointToContainerPoint(point);
    const size = map.getSize();
    return x >= halfWidth && x <= size.x - halfWidth && y >= halfHeight && y <= size.y - halfHeight;
  }

  const names = [
    ...districts.features.map((district) => name(district.properties, "sr-name sr-district-name", spotsIn(district))),
    ...scenery.names.map((each) => name(each, `sr-name sr-${each.kind}-name`, [each.label])),
  ];
  function lay() {
    const taken = new Set(data.places.flatMap((place) => cellsUnder(map.latLngToLayerPoint(place.at), 2, 2)));
    for (const control of map.getContainer().querySelectorAll(".leaflet-control")) {
      cellsUnderControl(control).forEach((cell) => taken.add(cell));
    }
    for (const { node, halfWidth, spots } of names) {
      const points = spots.map(([lon, lat]) => map.latLngToLayerPoint([lat, lon]));
      const isCovered = (point) => cellsUnder(point, halfWidth, 11).some((cell) => taken.has(cell));
      const free = points.find((point) => isInView(point, halfWidth, 11) && !isCovered(point));
      node.hidden = !free;
      if (!free) continue;
      cellsUnder(free, halfWidth, 6).forEach((cell) => taken.add(cell));
      Object.assign(node.style, { left: `${free.x}px`, top: `${free.y}px` });
    }
  }
  map.on("viewreset moveend", lay);
  lay();
}
