// What lies on top of the map: the choice of plan and van, the search, and the legend.
function srControl(map, position, node) {
  L.DomEvent.disableClickPropagation(node).disableScrollPropagation(node);
  Object.assign(L.control({ position }), { onAdd: () => node }).addTo(map);
  return node;
}

// Returns a function that shows which plan and van are chosen.
function srToolbar(map, data, choose, find) {
  const bar = srControl(map, "topleft", srElement("sr-toolbar"));
  const group = bar.appendChild(srElement("sr-plans"));
  group.hidden = data.plans.length < 2;
  const buttons = data.plans.map((plan) => {
    const button = group.appendChild(srElement("", plan.name, "button"));
    return Object.assign(button, { title: plan.about, onclick: () => choose(plan) });
  });
  const list = bar.appendChild(srElement("", "", "select"));
  list.setAttribute("aria-label", data.words.van);
  bar.appendChild(srSearch(data, find));

  return (plan, chosen) => {
    buttons.forEach((button, index) => button.setAttribute("aria-pressed", data.plans[index] === plan));
    list.replaceChildren(...[data.words.allVans, ...plan.vans.map((van) => van.title)].map((title) => new Option(title)));
    list.selectedIndex = plan.vans.indexOf(chosen) + 1;
    list.onchange = () => choose(plan, plan.vans[list.selectedIndex - 1]);
  };
}

function srSearch(data, find) {
  const MOST = 8;
  const plain = (text) => text.normalize("NFKC").toLowerCase().replace(/[\s()+-]/g, "");
  const box = srElement("sr-search");
  const input = Object.assign(box.appendChild(srElement("", "", "input")), { type: "search", placeholder: data.words.find });
  const matches = box.appendChild(srElement("sr-matches"));
  let texts;

  function offer(place) {
    const { kind, title, phone } = data.places[place];
    const button = srElement("", [data.legend[kind], title, phone].filter(Boolean).join(" "), "button");
    button.onclick = (event) => {
      event.stopPropagation(); // or the map would take it for a click, and close the tooltip
      matches.replaceChildren();
      find(place);
    };
    return button;
  }

  input.oninput = () => {
    texts ||= data.places.map(({ title, phone }) => `${plain(title)}|${plain(phone || "")}`);
    const wanted = plain(input.value);
    const found = texts.flatMap((text, place) => (text.includes(wanted) ? [place] : []));
    found.sort((a, b) => texts[a].length - texts[b].length);
    const offers = found.length ? found.slice(0, MOST).map(offer) : [srElement("", data.words.notFound)];
    matches.replaceChildren(...(wanted ? offers : []));
  };
  input.onkeydown = (event) => event.key === "Enter" && !event.isComposing && matches.querySelector("button")?.click();
  return box;
}

function srLegend(map, data) {
  const box = srControl(map, "bottomleft", srElement("sr-legend"));
  function add(key, label) {
    box.appendChild(srElement("")).append(key, label);
  }
  const unserved = data.plans.some((plan) => plan.unserved.length) ? { unserved: data.words.unserved } : {};
  for (const [kind, label] of Object.entries({ ...data.legend, ...unserved })) {
    const key = srElement("sr-key");
    key.appendChild(srElement(`sr-stop sr-${kind}`)).style.color = data.places.find((place) => place.kind === kind)?.colour || "";
    add(key, label);
  }
  if (data.plans.some((plan) => plan.carried.length)) {
    const key = srElement("sr-key");
    key.appendChild(srElement("sr-stop sr-order")).style.color = data.carrierColour;
    add(key, data.words.carried);
  }
  if (data.plans.some((plan) => plan.vans.some((van) => van.trips.length > 1))) add(srElement("sr-key sr-dashes"), data.words.laterTrips);
}
