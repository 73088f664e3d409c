// Sends the whole form with the number of its edit, and shows an answer only to that number.
addEventListener("DOMContentLoaded", () => {
  const [form, shown, answer, status] = ["form", "#shown", "#answer", "#status"].map((name) =>
    document.querySelector(name),
  );
  let edit = 0, timer, ended = false;

  function check() {
    const failed = answer.classList.contains("shiny-output-error");
    const fresh = !ended && (failed || answer.firstElementChild?.dataset.edit === String(edit));
    shown.classList.toggle("stale", !fresh);
    status.textContent = ended ? "ssfund explore has ended." : fresh ? "" : "Working…";
  }

  function send() {
    const values = Object.fromEntries(new FormData(form));
    // A browser gives no value for what is not a number, and that must not pass for a blank.
    for (const box of form.elements) if (box.validity.badInput) values[box.name] = "?";
    Shiny.setInputValue("form", { edit, values });
  }

  function changed() {
    edit += 1;
    check();
    clearTimeout(timer);
    timer = setTimeout(send, 200);
  }

  form.addEventListener("input", changed);
  form.addEventListener("submit", (event) => event.preventDefault());
  answer.addEventListener("click", ({ target }) => {
    if (target.id !== "close") return;
    const [on, year, rise, ...later] = form.querySelectorAll("[name^=closing]");
    [on.checked, year.value, rise.value] = [true, target.dataset.year, target.dataset.rise];
    for (const box of later) box.value = "";
    shown.focus({ preventScroll: true });
    changed();
  });
  new MutationObserver(check).observe(answer, { childList: true, attributes: true });
  $(document).on("shiny:connected", () => setTimeout(send));
  $(document).on("shiny:disconnected", () => {
    ended = true;
    check();
  });
});
