package io.tridex.cli.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where a password comes from, since an argument would show in the list of processes. */
public final class PasswordFile {
  public static final String VARIABLE = "TRIDEX_PASSWORD";

  private static final int LONGEST = 1 << 16;

  private PasswordFile() {}

  /** Returns the first line of the file; without a file the variable, or null. */
  public static @Nullable String read(@Nullable Path file) {
    if (file == null) {
      return System.getenv(VARIABLE);
    } else if (Files.isDirectory(file)) {
      throw new Failure("The password file " + file + " is a directory");
    }
    try (InputStream in = Files.newInputStream(file)) {
      ByteBuffer bytes = ByteBuffer.wrap(in.readNBytes(LONGEST));
      return UTF_8.newDecoder().decode(bytes).toString().lines().findFirst().orElse("");
    } catch (CharacterCodingException e) {
      throw new Failure("The password file " + file + " is not UTF-8 text");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
