package io.aloha.commands.joint;

/**
 * What a joint operation computes. The order, and what each does, are part of the stored format.
 */
enum JointProgram {
  /**
   * Decides whether the rest of its transaction runs. Its keys are any token, then the watched
   * keys.
   */
  GUARD,
  /** Stores its transaction's results under a token. */
  REMEMBER,
  /** The flag asks to leave an existing target alone. */
  RENAME,
  /** The flag asks to replace an existing target. */
  COPY,
  /** A value for each key, set only if none exists. */
  SET_ALL_IF_NONE,
  /** A bundle's digest, a procedure's name, how many keys were declared, the arguments. */
  CALL
}
