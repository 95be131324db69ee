// A role's permissions as a grid of types and actions, and back.
import type { Permission } from "../../api/types";

export type Reach = NonNullable<Permission["reach"]>;
export const ALL = "all";
/** By type, the actions that are ticked. ALL stands for every type, and for every action. */
export type Matrix = Map<string, string[]>;

/** The grid has one reach, and no conditions or seals. */
export function fitsMatrix(permission: Permission, reach: Reach): boolean {
  return (permission.reach ?? "tree") === reach && !permission.when && !permission.through_seal;
}

export function listOf(selection: Permission["types"]): string[] {
  return typeof selection === "string" ? [selection] : selection;
}

/** `actionsOf` gives a type's actions and bundles: a permission applies each only to the types that have it. */
export function toMatrix(permissions: Permission[], actionsOf: (type: string) => string[]): Matrix {
  const matrix: Matrix = new Map();
  for (const permission of permissions) {
    for (const type of listOf(permission.types)) {
      const actions = listOf(permission.actions).filter((action) => action === ALL || actionsOf(type).includes(action));
      matrix.set(type, [...new Set([...(matrix.get(type) ?? []), ...actions])]);
    }
  }
  return matrix;
}

/** Types with the same actions share a permission. */
export function toPermissions(matrix: Matrix, reach: Reach): Permission[] {
  const byActions = new Map<string, Permission>();
  for (const [type, ticked] of matrix) {
    if (ticked.length === 0) continue;
    const actions = ticked.includes(ALL) ? ALL : ticked.toSorted();
    const key = JSON.stringify([type === ALL, actions]);
    const types = type === ALL ? ALL : [...listOf(byActions.get(key)?.types ?? []), type];
    byActions.set(key, { types, actions, reach });
  }
  return [...byActions.values()];
}
