// Draws what route_map.py describes. Choosing a plan or a van needs no server.
window.drawStoreRoute = function (map) {
  const data = window.storeRouteDrawing;
  let plan = data.plans[0] || { vans: [], unserved: [] };
  let chosen;

  function fit(points) {
    const padding = { paddingTopLeft: [24, data.plans.length ? 52 : 24], paddingBottomRight: [24, 48] };
    if (points.length) map.fitBounds(points, { ...padding, maxZoom: 16, animate: false });
  }

  // On a full day, the way from the warehouse would leave a van's stops no room.
  function fitChoice() {
    const places = chosen?.trips.flatMap((trip) => (data.crowded ? trip.path.slice(1, -1) : trip.path));
    fit(data.pin ? data.pin.view : (places?.map((place) => data.places[place]) || data.places).map((place) => place.at));
  }

  function drawVans() {
    const asAreas = data.hasAreas && srIsFar(map, data) ? plan.vans.filter((van) => van !== chosen) : [];
    showAreas(asAreas, chosen);
    showRoutes(plan.vans.filter((van) => !asAreas.includes(van)), chosen);
  }

  function draw(found) {
    drawVans();
    stops.show(plan, chosen, found);
    showChoice(plan, chosen);
  }

  function choose(newPlan, van) {
    const isAnotherView = van !== chosen;
    [plan, chosen] = [newPlan, van];
    if (isAnotherView) fitChoice();
    draw();
  }

  function find(place) {
    chosen = stops.vanAt(place);
    map.setView(data.places[place].at, 14, { animate: false });
    draw(place);
  }

  // The pin follows a click at once, with no new map from the server, so the view stays as it is.
  function drawPin() {
    const icon = L.divIcon({ html: srElement("sr-pin"), className: "sr-anchor", iconSize: [0, 0] });
    const pin = L.marker([0, 0], { icon, interactive: false, keyboard: false });
    map.getContainer().classList.add("sr-pinning");
    if (data.pin.found) pin.setLatLng(data.pin.found).addTo(map);
    map.on("click", (event) => pin.setLatLng(event.latlng).addTo(map));
  }

  // A map in a hidden box has no size yet, and would be fitted to zoom 0.
  function onceVisible(begin) {
    const box = map.getContainer();
    const watcher = new ResizeObserver(() => {
      if (!box.clientWidth || !box.clientHeight) return;
      watcher.disconnect();
      begin();
    });
    watcher.observe(box);
  }

  const toggle = (van) => choose(plan, van === chosen ? undefined : van);
  let showRoutes, showAreas, stops;
  const showChoice = data.plans.length ? srToolbar(map, data, choose, find) : () => {};
  L.control.zoom({ position: "bottomright", zoomInTitle: data.zoom[0], zoomOutTitle: data.zoom[1] }).addTo(map);
  srLegend(map, data);
  if (data.pin) drawPin();
  onceVisible(() => {
    map.invalidateSize({ animate: false });
    fitChoice();
    srDrawBackdrop(map, data);
    showRoutes = srRoutes(map, data, toggle);
    showAreas = srAreas(map, data, toggle);
    if (data.hasAreas) map.on("zoomend", drawVans);
    stops = srStops(map, data, toggle);
    draw();
    map.on("resize", fitChoice);
  });
};
