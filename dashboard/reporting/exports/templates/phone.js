// Adds the time to each tick, and remembers the ticks while the page is closed.
(function () {
  const list = document.getElementById("list");
  const button = document.querySelector("button");
  const key = list.parentElement.dataset.day + list.dataset.heading;
  let ticks = {};
  try {
    ticks = JSON.parse(localStorage.getItem(key)) || {};
  } catch (error) {
    // Some viewers have no storage. The ticks then last for as long as the page is open.
  }

  function show(input, time) {
    const mark = list.querySelector("." + input.id);
    mark.textContent = mark.textContent.replace(/([√×]).*/, "$1" + time);
    input.checked = true;
  }

  for (const input of document.querySelectorAll("input")) {
    const known = ticks[input.name];
    if (known && known.id === input.id) show(input, known.time);
    input.addEventListener("change", function () {
      const time = new Date().toTimeString().slice(0, 5);
      ticks[input.name] = { id: input.id, time: time };
      show(input, time);
      try {
        localStorage.setItem(key, JSON.stringify(ticks));
      } catch (error) {
        // As above.
      }
    });
  }

  button.hidden = false;
  button.addEventListener("click", function () {
    getSelection().selectAllChildren(list);
    // The newer clipboard interface is not offered to a file that was opened from a chat.
    if (document.execCommand("copy")) button.textContent = button.dataset.copied;
  });
})();
