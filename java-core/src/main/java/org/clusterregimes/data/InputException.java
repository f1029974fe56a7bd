package org.clusterregimes.data;

/** Input that cannot be analysed. The message is written for the analyst. */
public class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  /** Throws with this message unless the condition holds. */
  public static void require(boolean condition, String message) {
    if (!condition) {
      throw new InputException(message);
    }
  }
}
