// Draws what route_map.py describes. Users' text is only ever set as textContent.
window.drawStoreRoute = function (map, encoded) {
  const bytes = Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0));
  const data = JSON.parse(new TextDecoder().decode(bytes));
  const singledOut = data.stops.some((stop) => stop.number);
  const crowded = data.stops.length > 400;

  function element(className, text) {
    const node = document.createElement("div");
    node.className = className;
    node.textContent = text || "";
    return node;
  }

  function tooltip(lines) {
    return () => {
      const box = element("sr-tooltip");
      lines.forEach((line) => box.appendChild(element("", line)));
      return box;
    };
  }

  function icon(node) {
    return L.divIcon({ html: node, className: "sr-anchor", iconSize: [0, 0] });
  }

  function drawDistricts() {
    map.createPane("districts").style.zIndex = 150; // beneath the tiles
    const style = { color: "#AAB4BF", weight: 1, fillColor: "#F7F7F3", fillOpacity: 1, className: "sr-district" };
    L.geoJSON(data.districts, { style, pane: "districts", interactive: false }).addTo(map);
    map.createPane("names").style.zIndex = 250;
    for (const { properties } of data.districts.features) {
      const [lon, lat] = properties.label;
      const name = icon(element("sr-district-name", properties[data.language]));
      L.marker([lat, lon], { icon: name, pane: "names", interactive: false, keyboard: false }).addTo(map);
    }
    L.control.scale({ imperial: false }).addTo(map);
    map.attributionControl.setPrefix("Leaflet").addAttribution("cnmaps-data").addAttribution(data.credit);
  }

  function drawRoute(route) {
    const weight = route.faded ? 1 : crowded && !singledOut ? 1.5 : 2.5;
    const style = { color: route.colour, weight, opacity: route.faded ? 0.18 : 0.85, className: "sr-route" };
    if (route.trip > 1) style.dashArray = "7 5";
    // On a full day the legs to and from the base would bury the city, so they are drawn faintly.
    const hasStems = crowded && !singledOut && route.straight && route.points.length > 4;
    if (hasStems) {
      const stems = [route.points.slice(0, 2), route.points.slice(-2)];
      L.polyline(stems, { color: route.colour, weight: 1, opacity: 0.3, interactive: false }).addTo(map);
    }
    L.polyline(hasStems ? route.points.slice(1, -1) : route.points, style)
      .bindTooltip(tooltip(route.lines), { sticky: true })
      .on("mouseover", (event) => event.target.setStyle({ weight: 5, opacity: 1 }))
      .on("mouseout", (event) => event.target.setStyle(style))
      .addTo(map);
  }

  // Arrowheads keep their size and spacing on the screen, so they are laid anew after each move.
  function arrowheads(route) {
    const spacing = crowded && !singledOut ? 190 : 85;
    const view = map.getPixelBounds();
    const pixels = route.points.map((point) => map.project(point));
    const heads = [];
    let untilNext = spacing / 2;
    for (let index = 1; index < pixels.length; index++) {
      const step = pixels[index].subtract(pixels[index - 1]);
      const length = Math.hypot(step.x, step.y);
      for (; untilNext < length; untilNext += spacing) {
        const along = step.divideBy(length);
        const tip = pixels[index - 1].add(along.multiplyBy(untilNext));
        const back = tip.subtract(along.multiplyBy(7));
        const across = L.point(-along.y * 3.5, along.x * 3.5);
        if (view.contains(tip)) heads.push([back.add(across), tip, back.subtract(across)].map((p) => map.unproject(p)));
      }
      untilNext -= length;
    }
    return heads;
  }

  // Stops at one address fan out around it, by a few pixels at any zoom.
  function fanOut(stops) {
    const seen = new Map();
    for (const stop of stops) {
      const address = `${stop.lat.toFixed(5)},${stop.lon.toFixed(5)}`;
      const rank = seen.get(address) || 0;
      seen.set(address, rank + 1);
      const radius = (stop.number ? 17 : crowded ? 6 : 11) * Math.sqrt(rank);
      stop.offset = [radius * Math.cos(2.4 * rank), radius * Math.sin(2.4 * rank)];
    }
  }

  // Plain elements with one shared tooltip: two thousand Leaflet markers take a second to set up.
  function drawStops() {
    const pane = map.createPane("stops");
    pane.classList.add("sr-stops", "leaflet-zoom-hide");
    const hint = L.tooltip();
    const nodes = data.stops.map((stop) => {
      const classes = ["sr-stop", `sr-${stop.kind}`, stop.number && "sr-numbered", stop.faded && "sr-faded"];
      const node = element(classes.filter(Boolean).join(" "), stop.number);
      node.style.setProperty("--colour", stop.colour);
      node.onmouseenter = () => hint.setLatLng([stop.lat, stop.lon]).setContent(tooltip(stop.lines)).openOn(map);
      node.onmouseleave = () => hint.close();
      return pane.appendChild(node);
    });
    map.on("viewreset zoomend", () => {
      data.stops.forEach((stop, index) => {
        const { x, y } = map.latLngToLayerPoint([stop.lat, stop.lon]).add(stop.offset);
        Object.assign(nodes[index].style, { left: `${x}px`, top: `${y}px` });
      });
    });
  }

  function drawLegend() {
    const legend = L.control({ position: "topright" });
    legend.onAdd = () => {
      const box = element("sr-legend");
      for (const [kind, label] of Object.entries(data.legend)) {
        box.appendChild(element("sr-key")).appendChild(element(`sr-stop sr-${kind}`));
        box.appendChild(element("", label));
      }
      if (data.later_trips) {
        box.appendChild(element("sr-key sr-dashes"));
        box.appendChild(element("", data.later_trips));
      }
      return box;
    };
    legend.addTo(map);
  }

  // The pin follows a click at once, with no new map from the server, so the view stays as it is.
  function drawPin() {
    const pin = L.marker([0, 0], { icon: icon(element("sr-pin")), interactive: false, keyboard: false });
    map.getContainer().classList.add("sr-pinning");
    if (data.pin.found) pin.setLatLng(data.pin.found).addTo(map);
    map.on("click", (event) => pin.setLatLng(event.latlng).addTo(map));
  }

  // A map in a hidden box has no size yet, and would be fitted to zoom 0.
  function fitOnceVisible() {
    const far = (stop) => crowded && singledOut && !stop.number;
    const shown = data.pin ? data.pin.view : data.stops.filter((stop) => !stop.faded && !far(stop)).map((stop) => [stop.lat, stop.lon]);
    const watcher = new ResizeObserver(() => {
      if (!map.getContainer().clientWidth || !map.getContainer().clientHeight) return;
      watcher.disconnect();
      map.invalidateSize({ animate: false });
      if (shown.length) map.fitBounds(shown, { paddingTopLeft: [28, 28], paddingBottomRight: [crowded ? 28 : 100, 28], maxZoom: 16, animate: false });
      map.fire("viewreset").fire("moveend");
    });
    watcher.observe(map.getContainer());
  }

  drawDistricts();
  data.routes.forEach(drawRoute);
  const arrows = data.routes.filter((route) => !route.faded).map((route) => {
    const style = { color: route.colour, weight: 2, interactive: false, className: "sr-arrows" };
    return [route, L.polyline([], style).addTo(map)];
  });
  function redraw() {
    arrows.forEach(([route, layer]) => layer.setLatLngs(arrowheads(route)));
    map.getContainer().classList.toggle("sr-crowded", crowded && map.getZoom() < 12.5);
  }
  map.on("moveend", redraw);
  fanOut(data.stops);
  drawStops();
  drawLegend();
  if (data.pin) drawPin();
  fitOnceVisible();
};
