// Sends the whole form with the number of its edit, and shows an answer only to that number.
// What differs from the start is kept after the # of the address, which is never sent anywhere.
addEventListener("DOMContentLoaded", () => {
  const [form, shown, answer, status] = ["form", "#shown", "#answer", "#status"].map((name) =>
    document.querySelector(name),
  );
  const boxes = [...form.elements].filter((box) => box.name);
  const cardNamed = (name) => form.querySelector(`[data-card="${CSS.escape(name)}"]`);
  const read = (box) => (box.type === "checkbox" ? (box.checked ? "on" : "off") : box.value);
  const values = () => Object.fromEntries(new FormData(form));
  const start = new Map(boxes.map((box) => [box.name, read(box)]));
  let edit = 0, timer, ended = false, connected = false;

  function write(box, value) {
    if (box.type === "checkbox") box.checked = value === "on";
    else box.value = value;
  }

  function toAddress() {
    const changed = boxes.filter((box) => read(box) !== start.get(box.name));
    const reform = String(new URLSearchParams(changed.map((box) => [box.name, read(box)])));
    if (reform !== location.hash.slice(1)) history.pushState(null, "", reform ? `#${reform}` : location.pathname);
  }

  function fromAddress() {
    const reform = new URLSearchParams(location.hash.slice(1));
    for (const box of boxes) {
      write(box, reform.get(box.name) ?? start.get(box.name));
      // What is switched on must not be folded away.
      if (box.checked && reform.has(box.name)) box.closest("details").open = true;
    }
  }

  function check() {
    const failed = answer.classList.contains("shiny-output-error");
    const fresh = !ended && (failed || answer.firstElementChild?.dataset.edit === String(edit));
    shown.classList.toggle("stale", !fresh);
    status.textContent = ended ? "ssfund explore has ended." : fresh ? "" : "Working…";
    const gauge = answer.querySelector(".gauge");
    if (!fresh || !gauge) return;
    form.toggleAttribute("data-gap", "gap" in gauge.dataset);
    for (const [name, score] of Object.entries(JSON.parse(gauge.dataset.scores))) {
      cardNamed(name).querySelector(".worth").textContent = score.worth;
      cardNamed(name).querySelector(".words").textContent = score.words;
    }
  }

  function send() {
    if (connected) Shiny.setInputValue("form", { edit, values: values() });
  }

  function changed(isFromAddress = false) {
    edit += 1;
    for (const words of form.querySelectorAll(".solved")) words.textContent = "";
    check();
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (!isFromAddress) toAddress();
      send();
    }, 200);
  }

  function solved({ card, boxes: filled, words, edit: asked }) {
    if (asked !== edit) return; // the form has moved on
    if (filled) {
      for (const box of cardNamed(card).querySelectorAll("input[type=text]")) box.value = filled[box.name] ?? "";
      changed();
    }
    cardNamed(card).querySelector(".solved").textContent = words;
  }

  form.addEventListener("input", () => changed());
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("keydown", (event) => {
    const box = event.target, sign = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    const moved = Number(box.value) + sign * Number(box.dataset.step);
    if (!box.value || !Number(box.dataset.step) || Number.isNaN(moved)) return;
    event.preventDefault();
    box.value = Number(moved.toFixed(6));
    changed();
  });
  form.addEventListener("click", ({ target }) => {
    if (!target.matches(".solve")) return;
    const card = target.closest(".card");
    card.querySelector(".solved").textContent = "Solving…";
    Shiny.setInputValue("solve", { edit, card: card.dataset.card, values: values() }, { priority: "event" });
  });
  answer.addEventListener("click", ({ target }) => {
    if (target.id !== "close") return;
    const [on, year, rise, ...later] = cardNamed("closing").querySelectorAll("input");
    [on.checked, year.value, rise.value] = [true, target.dataset.year, target.dataset.rise];
    for (const box of later) box.value = "";
    shown.focus({ preventScroll: true });
    changed();
  });
  // Following this link would put its own name in the place of the reform.
  document.querySelector("#skip").addEventListener("click", (event) => {
    event.preventDefault();
    shown.scrollIntoView();
    shown.focus({ preventScroll: true });
  });
  addEventListener("popstate", () => {
    fromAddress();
    changed(true);
  });
  new MutationObserver(check).observe(answer, { childList: true, attributes: true });
  Shiny.addCustomMessageHandler("solved", solved);
  $(document).on("shiny:connected", () => {
    connected = true;
    setTimeout(send);
  });
  $(document).on("shiny:disconnected", () => {
    ended = true;
    check();
  });
  fromAddress();
});
