// A full day's customers, painted on one canvas: as two thousand elements they take half a second.
function srDots(map, onHover, onClick) {
  const REACH = 5;
  const pane = map.createPane("dots");
  pane.classList.add("sr-dots", "leaflet-zoom-hide");
  const canvas = pane.appendChild(srElement("", "", "canvas"));
  const box = map.getContainer();
  let dots = [];
  let hovered;

  function paint() {
    const { x: width, y: height } = map.getSize();
    const corner = map.containerPointToLayerPoint([0, 0]);
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px`, left: `${corner.x}px`, top: `${corner.y}px` });
    const pen = canvas.getContext("2d");
    const radius = box.classList.contains("sr-crowded") ? 2.4 : 4.5;
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.translate(-corner.x, -corner.y);
    pen.lineWidth = radius / 2.4;
    for (const { point: { x, y }, place, colour, isFaded } of dots) {
      pen.globalAlpha = isFaded ? 0.22 : 1;
      pen.fillStyle = place.kind === "order" ? colour : "white";
      pen.strokeStyle = colour;
      pen.setLineDash(place.kind === "simulated" ? [1.5, 1.5] : []);
      pen.beginPath();
      if (place.kind === "order") pen.arc(x, y, radius, 0, 2 * Math.PI);
      else [[-1, 0], [0, -1], [1, 0], [0, 1], [-1, 0]].forEach(([across, down]) => pen.lineTo(x + across * radius, y + down * radius));
      pen.fill();
      if (place.kind !== "order") pen.stroke();
    }
  }
  map.on("moveend", paint);

  function dotAt(event) {
    if (event.target.closest(".leaflet-control, .sr-stop")) return undefined;
    const point = map.mouseEventToLayerPoint(event);
    const near = dots.filter((dot) => dot.point.distanceTo(point) <= REACH);
    return near.sort((a, b) => a.point.distanceTo(point) - b.point.distanceTo(point))[0];
  }
  box.addEventListener("mousemove", (event) => {
    const dot = dotAt(event);
    if (dot === hovered) return;
    box.classList.toggle("sr-on-dot", Boolean((hovered = dot)));
    if (!event.target.closest(".sr-stop")) onHover(dot);
  });
  // Captured, as a dot lies on top of the routes.
  box.addEventListener("click", (event) => !map.dragging.moved() && onClick(dotAt(event), event), true);

  return (newDots) => {
    dots = newDots;
    paint();
  };
}
