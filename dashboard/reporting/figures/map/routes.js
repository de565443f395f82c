// The lines of one plan. Returns a function that shows some vans, with one singled out or none.
function srRoutes(map, data, onClick) {
  const layers = L.layerGroup().addTo(map);
  let arrows = [];

  // With faint legs, only the others are the line. On a full day the legs to and from the base would bury the city.
  function parts(trip, hidesStems) {
    if (trip.streets) return trip.faint?.every(Boolean) ? [[], [trip.streets]] : [[trip.streets], []];
    const points = trip.path.map((place) => data.places[place].at);
    // A leg across a river bends at its bridge or tunnel.
    const legs = points.slice(1).map((point, leg) => [points[leg], ...(trip.crossings?.[leg] || []), point]);
    const joined = (some) => [some[0][0], ...some.flatMap((leg) => leg.slice(1))];
    if (trip.faint) return [legs.filter((_, leg) => !trip.faint[leg]), legs.filter((_, leg) => trip.faint[leg])];
    if (!hidesStems || legs.length <= 3) return [[joined(legs)], []];
    return [[joined(legs.slice(1, -1))], [legs[0], legs.at(-1)]];
  }

  function drawTrip(van, trip, chosen) {
    const isFaded = chosen && van !== chosen;
    const isThin = data.crowded && !chosen;
    const style = { color: van.colour, weight: isFaded ? 1 : isThin ? 1.5 : 2.5, opacity: isFaded ? 0.18 : 0.85 };
    const [strong, faint] = parts(trip, isThin);
    if (faint.length) L.polyline(faint, { ...style, weight: 1, opacity: isFaded ? 0.1 : 0.3, interactive: false }).addTo(layers);
    const dashArray = trip === van.trips[0] ? null : "7 5";
    const line = L.polyline(strong, { ...style, dashArray, interactive: false, className: "sr-route" }).addTo(layers);
    // A thin line is hard to hit, so a wide, unseen one lies on it.
    L.polyline(strong, { weight: isFaded ? 4 : 10, opacity: 0, className: "sr-target", bubblingMouseEvents: false })
      .bindTooltip(() => srTooltip([van.title + trip.which, trip.size]), { sticky: true })
      .on("mouseover", () => line.setStyle({ weight: 5, opacity: 1 }))
      .on("mouseout", () => line.setStyle(style))
      .on("click", () => onClick(van))
      .addTo(layers);
    if (isFaded || trip.faint) return;
    const heads = L.polyline([], { color: van.colour, weight: 2, interactive: false, className: "sr-arrows" });
    arrows.push({ lines: strong, spacing: isThin ? 190 : 85, heads: heads.addTo(layers) });
  }

  // Arrowheads keep their size and spacing on the screen, so they are laid anew after each move.
  function arrowheads(points, spacing) {
    const view = map.getPixelBounds();
    const pixels = points.map((point) => map.project(point));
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

  function layArrows() {
    arrows.forEach(({ lines, spacing, heads }) => heads.setLatLngs(lines.flatMap((line) => arrowheads(line, spacing))));
  }
  map.on("moveend", layArrows);

  return (vans, chosen) => {
    layers.clearLayers();
    arrows = [];
    const others = vans.filter((van) => van !== chosen);
    for (const van of chosen ? [...others, chosen] : others) van.trips.forEach((trip) => drawTrip(van, trip, chosen));
    layArrows();
  };
}
