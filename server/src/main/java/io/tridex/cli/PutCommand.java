package io.tridex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.cli.internal.access.TableChange;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.access.Write;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.KeyText;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.cli.internal.text.ValueText;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "put",
    description = {
      "Store a value under a key, in place of any that is there.",
      "The store and the table are created if need be, with text keys and JSON values."
    },
    footer = {
      "%nExamples:",
      "  tridex put data players ada '{\"team\":\"red\",\"score\":90}'",
      "  tridex put --port 6380 sessions s1 - --ttl 30m < session.json"
    })
final class PutCommand implements Callable<Integer> {
  /** The store takes no longer value. */
  private static final int MOST_BYTES = 64 << 20;

  private static final Pattern TIME = Pattern.compile("([1-9]\\d{0,8})(ms|s|m|h|d)");
  private static final Map<String, TimeUnit> UNITS =
      Map.of(
          "ms",
          TimeUnit.MILLISECONDS,
          "s",
          TimeUnit.SECONDS,
          "m",
          TimeUnit.MINUTES,
          "h",
          TimeUnit.HOURS,
          "d",
          TimeUnit.DAYS);

  private final Terminal terminal;

  @Mixin private TableArguments table = new TableArguments();

  @Parameters(index = "2", paramLabel = "KEY", description = "The primary key.")
  private String key = "";

  @Parameters(
      index = "3",
      paramLabel = "VALUE",
      description = "The value, or - for standard input.")
  private String value = "";

  @Option(
      names = "--ttl",
      paramLabel = "TIME",
      description = "Make it expire, after a time such as 500ms, 30s, 10m, 2h or 7d.")
  private @Nullable String timeToLive;

  PutCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Duration expiry = timeToLive == null ? null : duration(timeToLive);
    // Read before the store is opened, so that it can come from a get of the same store.
    byte[] piped = value.equals("-") ? readInput() : null;
    if (!table.location().exists()) {
      // A wrong value should not leave an empty store behind.
      var unused = encode(ValueText.JSON, piped);
    }
    boolean created;
    try (Tables tables = table.location().create()) {
      TableDescription existing = tables.find(table.name);
      created = existing == null;
      TableChange change =
          existing == null
              ? TableChange.of(table.name, KeyType.named(KeyType.STRING.name()), Codec.JSON.name())
              : TableChange.of(existing);
      Write write =
          new Write(
              KeyText.parse(change.keyType(), key),
              encode(ValueText.of(change.codec()), piped),
              Write.IfTaken.REPLACE,
              expiry);
      tables.write(change, action -> action.accept(write));
    }
    if (created) {
      terminal.say(
          "Created table " + Visible.quote(table.name) + ", with string keys and json values.");
    }
    return 0;
  }

  private byte[] readInput() throws IOException {
    byte[] bytes = terminal.in().readNBytes(MOST_BYTES + "\r\n".length() + 1);
    if (bytes.length > MOST_BYTES + "\r\n".length()) {
      throw new Failure("The value is longer than the limit of 64 MiB");
    }
    return bytes;
  }

  private byte[] encode(ValueText form, byte @Nullable [] piped) {
    if (piped == null) {
      return form.parse(value);
    } else if (form == ValueText.OPAQUE) {
      return piped;
    }
    try {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(piped)).toString();
      int lineEnd = text.endsWith("\r\n") ? 2 : text.endsWith("\n") ? 1 : 0;
      return form.parse(text.substring(0, text.length() - lineEnd));
    } catch (CharacterCodingException e) {
      throw new Failure("The value on standard input is not UTF-8 text");
    }
  }

  private static Duration duration(String text) {
    Matcher time = TIME.matcher(text);
    if (!time.matches()) {
      throw Failure.usage(
          "--ttl takes 1 to 999999999 with a unit, as in 500ms, 30s, 10m, 2h or 7d, not "
              + Visible.quote(text));
    }
    return Duration.of(
        Long.parseLong(time.group(1)), requireNonNull(UNITS.get(time.group(2))).toChronoUnit());
  }
}
