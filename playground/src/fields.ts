// What a run is given besides its program.

import { byId } from "./dom";
import type { Draft } from "./draft";
import { type Field, FIELDS, type Job, type NumberForm } from "./protocol";

const LIMITS = ["timeout", "maxSteps", "maxMemory", "maxBits"] as const;

const control = (id: string) => byId<HTMLInputElement>(id);

export function watchFields(onEdit: () => void): void {
  for (const name of FIELDS) control(name).addEventListener("input", onEdit);
  control("resultForm").addEventListener("input", offerDecimals);
}

/** Those that the language has no use for are hidden and blank. */
export function showFields(draft: Draft, used: readonly Field[]): void {
  for (const name of FIELDS) {
    const field = byId<HTMLInputElement | HTMLSelectElement>(name);
    field.value = (used.includes(name) && draft[name]) || "";
    // A link may name a form that there is no option for.
    if (field instanceof HTMLSelectElement && field.selectedIndex < 0) field.selectedIndex = 0;
    field.closest("label")!.hidden = !used.includes(name);
  }
  byId("fields").hidden = used.length === 0;
  offerDecimals();
}

export function readFields(): Record<Field, string> {
  return Object.fromEntries(FIELDS.map((name) => [name, control(name).value])) as Record<Field, string>;
}

export function runSettings(): Partial<Job> {
  const { argumentForm, resultForm, ...fields } = readFields();
  return {
    ...fields,
    ...Object.fromEntries(LIMITS.map((name) => [name, control(name).value])),
    arguments: fields.arguments.match(/\S+/g) ?? [],
    argumentForm: (argumentForm || "decimal") as NumberForm,
    resultForm: (resultForm || "decimal") as NumberForm,
    decimals: resultForm ? "" : fields.decimals,
  };
}

/** Only a decimal result can have them. */
function offerDecimals(): void {
  control("decimals").disabled = control("resultForm").value !== "";
}
