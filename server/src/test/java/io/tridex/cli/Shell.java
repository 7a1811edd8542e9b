package io.tridex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.cli.internal.text.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs commands in this process, with the word DIR standing for one store, or for the flags of its
 * server.
 */
record Shell(Path directory, List<String> location) {
  Shell(Path directory) {
    this(directory, List.of(directory.toString()));
  }

  /** Returns a shell in which DIR stands for these flags. */
  Shell through(Object... flags) {
    return new Shell(directory, Arrays.stream(flags).map(String::valueOf).toList());
  }

  record Result(int code, String out, String err) {
    String ok() {
      assertThat(code).as(err).isZero();
      return out;
    }

    void fails(int expected, String... words) {
      assertThat(code).as(err).isEqualTo(expected);
      assertThat(err).contains(words).doesNotContain("\tat ");
    }
  }

  Result run(String command, Object... more) {
    return pipe("", command, more);
  }

  Result pipe(String input, String command, Object... more) {
    return pipe(new ByteArrayInputStream(input.getBytes(UTF_8)), command, more);
  }

  Result pipe(InputStream input, String command, Object... more) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    String[] args =
        Stream.concat(Arrays.stream(command.split(" ")), Arrays.stream(more))
            .flatMap(word -> word.equals("DIR") ? location.stream() : Stream.of(word.toString()))
            .toArray(String[]::new);
    Terminal terminal = new Terminal(input, out, new PrintStream(err, true, UTF_8), false, false);
    return new Result(Main.run(terminal, args), out.toString(UTF_8), err.toString(UTF_8));
  }
}
