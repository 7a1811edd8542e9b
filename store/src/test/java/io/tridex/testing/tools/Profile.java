package io.tridex.testing.tools;

/** Tells the quick default run from the long one, {@code mvn -Plong}. */
public final class Profile {
  public static final boolean LONG = Boolean.getBoolean("tridex.long");

  private Profile() {}
}
