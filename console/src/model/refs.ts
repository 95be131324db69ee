export const ROOT = "platform:root";

export function typeOf(ref: string): string {
  return ref.split(":", 1)[0] ?? "";
}

export function idOf(ref: string): string {
  return ref.slice(ref.indexOf(":") + 1);
}

/** As the routes for decisions name an entity. */
export function partsOf(ref: string): { type: string; id: string } {
  return { type: typeOf(ref), id: idOf(ref) };
}

export function nameOf(entity: { id: string; name?: string }): string {
  return entity.name ?? (entity.id === ROOT ? "Platform" : idOf(entity.id));
}

export function slug(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "");
}

/** Ids are shared by all tenants, so one that is made from a name gets a random end. */
export function randomEnd(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(4)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export function idFrom(name: string, end: string): string {
  return [slug(name.slice(0, 40)), end].filter(Boolean).join("-");
}
