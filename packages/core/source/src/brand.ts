/**
 * A plug-in, the command and each installed package hold their own copies of a class. This makes `instanceof` take
 * the instances of any copy. Subclasses are told apart as usual.
 */
export function shareAcrossCopies(type: { readonly prototype: object }, name: string): void {
  const brand = Symbol.for(`decksmith.${name}`);
  Object.defineProperty(type.prototype, brand, { value: true });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: object, value: unknown): boolean {
      if (this !== type) return Function.prototype[Symbol.hasInstance].call(this, value);
      return typeof value === 'object' && value !== null && brand in value;
    },
  });
}
