// From afar, a full day shows each van's area in place of its line and its customers.
function srIsFar(map, data) {
  return data.crowded && map.getZoom() < 12.5;
}

// Returns a function that shows the areas of some vans.
function srAreas(map, data, onClick) {
  const layers = L.layerGroup().addTo(map);
  map.createPane("vanNumbers").style.zIndex = 590; // above the areas, beneath the stores
  const hint = srControl(map, "bottomleft", srElement("sr-area-hint", data.words?.areaHint));

  function drawArea(van, isFaded) {
    const style = { color: van.colour, weight: isFaded ? 1 : 1.5, opacity: isFaded ? 0.2 : 0.8, fillOpacity: isFaded ? 0.04 : 0.16 };
    const area = L.polygon(van.outline, { ...style, className: "sr-area", bubblingMouseEvents: false })
      .bindTooltip(() => srTooltip([van.title, ...van.trips.map((trip) => trip.size)]), { sticky: true })
      .on("mouseover", () => area.setStyle({ weight: 3, opacity: 1, fillOpacity: 0.4 }))
      .on("mouseout", () => area.setStyle(style))
      .on("click", () => onClick(van))
      .addTo(layers);
    if (isFaded || van.outline.length < 3) return;
    const number = srElement("sr-van-number", van.number);
    number.style.color = van.colour;
    const icon = L.divIcon({ html: number, className: "sr-anchor", iconSize: [0, 0] });
    L.marker(van.centre, { icon, pane: "vanNumbers", interactive: false, keyboard: false }).addTo(layers);
  }

  return (vans, chosen) => {
    layers.clearLayers();
    hint.hidden = !vans.length || Boolean(chosen);
    vans.forEach((van) => drawArea(van, Boolean(chosen)));
  };
}
