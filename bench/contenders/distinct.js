const KINDS = 20;

/**
 * Makes 20 components from `define`, each from a compilation of its own, as if each had been written
 * out. Merely calling it 20 times would give them one body, whose JIT feedback they would share.
 *
 * A copy cannot see the module around it, so `define` gets `imports`, and its number as `kind`.
 */
export function distinct(define, imports) {
  return Array.from({ length: KINDS }, (_, kind) => {
    // V8 caches compiled code by its text, which the comment makes unique.
    // oxlint-disable-next-line typescript/no-implied-eval -- Compiling is the purpose.
    const compile = new Function(`'use strict'; return ${define}; // ${kind}`);
    return compile()({ ...imports, kind });
  });
}
