// The places, as plain elements with one shared tooltip, which are much quicker than Leaflet's markers.
function srStops(map, data, onClick) {
  const pane = map.createPane("stops");
  pane.classList.add("sr-stops", "leaflet-zoom-hide");
  const hint = L.tooltip({ className: "sr-hint" });
  const stops = data.places.map((place) => ({ place, visits: [] }));

  function describe(stop) {
    if (!stop) return hint.close();
    const lines = [`${data.legend[stop.place.kind]} ${stop.place.title}`, stop.place.window];
    for (const { van, trip, at } of stop.visits) {
      const when = data.words.stopAt.replace("NUMBER", trip.first + at).replace("TIME", trip.times[at]);
      lines.push(`${van.title}${trip.which} · ${when}`, trip.tasks[at]);
    }
    if (stop.unserved) lines.push(data.words.unserved, stop.unserved);
    if (stop.carried) lines.push(data.words.carried, stop.carried);
    return hint.setLatLng(stop.place.at).setContent(srTooltip(lines)).openOn(map);
  }

  function click(stop, event) {
    if (!stop?.visits.length) return;
    event.stopPropagation();
    onClick(stop.visits[0].van);
  }
  const paintDots = data.crowded ? srDots(map, describe, click) : () => {};

  // Stops at one address fan out around it, by a few pixels at any zoom.
  const seen = new Map();
  for (const stop of stops) {
    const address = stop.place.at.map((degrees) => degrees.toFixed(5)).join();
    stop.rank = seen.get(address) || 0;
    seen.set(address, stop.rank + 1);
  }
  function lay() {
    map.getContainer().classList.toggle("sr-crowded", Boolean(srIsFar(map, data)));
    for (const stop of stops) {
      const radius = (stop.number ? 17 : data.crowded ? 6 : 11) * Math.sqrt(stop.rank);
      stop.point = map.latLngToLayerPoint(stop.place.at).add([radius * Math.cos(2.4 * stop.rank), radius * Math.sin(2.4 * stop.rank)]);
      if (stop.node) Object.assign(stop.node.style, { left: `${stop.point.x}px`, top: `${stop.point.y}px` });
    }
    const isInAnArea = (stop) => data.hasAreas && srIsFar(map, data) && stop.visits.length;
    paintDots(stops.filter((stop) => !stop.node && !isInAnArea(stop)));
  }
  map.on("viewreset zoomend", lay);

  function nodeOf(stop, isFound) {
    const kind = stop.unserved ? "unserved" : stop.place.kind;
    if (data.crowded && !stop.number && !isFound && ["order", "return", "simulated"].includes(kind)) return undefined;
    const classes = ["sr-stop", `sr-${kind}`, stop.number && "sr-numbered", stop.isFaded && "sr-faded", isFound && "sr-found"];
    const node = srElement(classes.filter(Boolean).join(" "), stop.number);
    node.style.color = stop.colour;
    return Object.assign(node, { onmouseenter: () => describe(stop), onmouseleave: () => describe(), onclick: (event) => click(stop, event) });
  }

  // `found` is the number of a place that was searched for.
  function show(plan, chosen, found) {
    stops.forEach((stop) => Object.assign(stop, { visits: [], unserved: "", carried: "" }));
    for (const van of plan.vans) {
      for (const trip of van.trips) trip.path.slice(1, -1).forEach((place, at) => stops[place].visits.push({ van, trip, at }));
    }
    plan.unserved.forEach(([place, reason]) => (stops[place].unserved = reason));
    plan.carried?.forEach(([place, about]) => (stops[place].carried = about));
    const base = chosen && stops[chosen.trips[0].path[0]];
    const nodes = document.createDocumentFragment();
    for (const stop of stops) {
      const own = stop.visits.find((visit) => visit.van === chosen);
      stop.isFaded = chosen && !own && stop !== base && stop.place.kind !== "warehouse";
      stop.number = own ? own.trip.first + own.at : "";
      stop.colour = (own || stop.visits.at(-1))?.van.colour || (stop.carried && data.carrierColour) || stop.place.colour || "#52606D";
      if ((stop.node = nodeOf(stop, stop === stops[found]))) nodes.appendChild(stop.node);
    }
    pane.replaceChildren(nodes);
    lay();
    describe(stops[found]);
  }

  return { show, vanAt: (place) => stops[place].visits[0]?.van };
}
