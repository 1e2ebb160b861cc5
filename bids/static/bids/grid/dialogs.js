// The two tools that ask a question first.
import { byId, counted } from "./dom.js";
import { readNumber } from "./numbers.js";
import { selectedKeys } from "./selection.js";
import { allGroups, copyDay, holdsBid, selectedGroups, shiftPrices } from "./tools.js";

/** `act` takes the form's fields, and gives what is wrong with them, if anything. */
function asking(id, act) {
  const dialog = byId(id);
  const [form, fault] = [dialog.querySelector("form"), dialog.querySelector("[role=alert]")];
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    fault.textContent = await act(form.elements);
    if (!fault.textContent) dialog.close();
  });
  return (scope) => {
    dialog.querySelector("[data-scope]").textContent = scope;
    fault.textContent = "";
    dialog.showModal();
    form.querySelector("input").select();
  };
}

export function dialogCommands() {
  const askShift = asking("shift", ({ amount, unit }) => {
    const { number, fault } = readNumber(amount.value);
    if (fault) return fault;
    if (unit.value === "€" && /\.\d{3}/.test(number)) return "A price has at most 2 decimals.";
    shiftPrices(Number(number), unit.value);
    return "";
  });
  const askDay = asking("copy-day", ({ source, scope, contracted }) =>
    copyDay(source.value, scope.value === "all" ? allGroups() : selectedGroups(), contracted.checked),
  );
  return {
    shift: () => askShift(counted(selectedKeys().filter(holdsBid).length, "selected bid")),
    "copy-day": () => askDay(selectedGroups().join(", ")),
  };
}
