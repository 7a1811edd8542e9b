package io.tridex.cli.internal.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;

/** Writes requests and reads replies in RESP2. */
final class RespStream {
  private static final int BUFFER = 1 << 16;
  private static final int LONGEST_LINE = 1 << 16;
  private static final int DEEPEST = 8;
  private static final byte[] CRLF = {'\r', '\n'};

  private final InputStream in;
  private final OutputStream out;

  RespStream(Endpoint.Streams streams) {
    in = new BufferedInputStream(streams.in(), BUFFER);
    out = new BufferedOutputStream(streams.out(), BUFFER);
  }

  /** Takes words that are bytes, or else go as their text. */
  void send(List<?> words) throws IOException {
    header('*', words.size());
    for (Object word : words) {
      byte[] bytes = word instanceof byte[] given ? given : word.toString().getBytes(UTF_8);
      header('$', bytes.length);
      out.write(bytes);
      out.write(CRLF);
    }
  }

  void flush() throws IOException {
    out.flush();
  }

  /** Reads a reply, and throws it if it is an error. */
  Answer read() throws IOException {
    return read(0);
  }

  /** Reads the start of an array, and returns how many replies are left to read. */
  long readLength() throws IOException {
    if (type() != '*') {
      throw foreign();
    }
    return number();
  }

  private Answer read(int depth) throws IOException {
    int type = type();
    if (type == '+') {
      return new Answer(line());
    }
    long number = number();
    if (type == ':') {
      return new Answer(number);
    } else if (number < 0) {
      return new Answer(null);
    } else if (number > Integer.MAX_VALUE || depth == DEEPEST) {
      throw foreign();
    } else if (type == '$') {
      byte[] bytes = in.readNBytes((int) number);
      in.skipNBytes(CRLF.length); // It fails if the bytes were cut short.
      return new Answer(bytes);
    }
    List<Answer> elements = new ArrayList<>();
    while (elements.size() < number) {
      elements.add(read(depth + 1));
    }
    return new Answer(elements.toArray(Answer[]::new));
  }

  private int type() throws IOException {
    int type = next();
    if (type == '-') {
      throw new ErrorReply(new String(line(), UTF_8));
    } else if ("+:$*".indexOf(type) < 0) {
      throw foreign();
    }
    return type;
  }

  private long number() throws IOException {
    try {
      return Long.parseLong(new String(line(), UTF_8));
    } catch (NumberFormatException e) {
      throw foreign();
    }
  }

  private byte[] line() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int b = next(); b != '\n'; b = next()) {
      if (line.size() == LONGEST_LINE) {
        throw foreign();
      } else if (b != '\r') {
        line.write(b);
      }
    }
    return line.toByteArray();
  }

  private int next() throws IOException {
    int b = in.read();
    if (b < 0) {
      throw new EOFException();
    }
    return b;
  }

  private void header(char type, int number) throws IOException {
    out.write(type);
    out.write(Integer.toString(number).getBytes(UTF_8));
    out.write(CRLF);
  }

  static ProtocolException foreign() {
    return new ProtocolException("what answers there is not a Tridex server");
  }
}
