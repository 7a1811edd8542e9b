package io.tridex.internal.json;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The buffer that forms write to. */
final class JsonOutput {
  private static final int LARGEST_KEPT = 64 << 10;

  /**
   * One is enough for a store's one writer; a second thread, or an accessor that writes too, makes
   * its own. A thread-local would keep our class loader in the host's threads.
   */
  private static final AtomicReference<@Nullable JsonOutput> SPARE = new AtomicReference<>();

  private byte[] bytes = new byte[256];
  private int size;

  private JsonOutput() {}

  /** Returns a value's JSON, or null for a surprise. */
  static byte @Nullable [] of(Form form, Object value) {
    JsonOutput out = SPARE.getAndSet(null);
    if (out == null) {
      out = new JsonOutput();
    }
    out.size = 0;
    byte[] json =
        form.write(value, out, 0) && !out.isOverlong() ? Arrays.copyOf(out.bytes, out.size) : null;
    if (out.bytes.length <= LARGEST_KEPT) {
      SPARE.setRelease(out);
    }
    return json;
  }

  int size() {
    return size;
  }

  boolean isOverlong() {
    return size > Form.LONGEST;
  }

  void ascii(char c) {
    room(1);
    bytes[size++] = (byte) c;
  }

  void ascii(String text) {
    room(text.length());
    for (int i = 0; i < text.length(); i++) {
      bytes[size++] = (byte) text.charAt(i);
    }
  }

  void raw(byte[] source) {
    room(source.length);
    System.arraycopy(source, 0, bytes, size, source.length);
    size += source.length;
  }

  /** Appends a number's text, and returns whether it is one that {@link Tokens} reads. */
  boolean number(String text) {
    int from = size;
    ascii(text);
    return Tokens.numberEnd(bytes, from, size) == size;
  }

  void whole(long value) {
    if (value == Long.MIN_VALUE) {
      ascii(Long.toString(value));
      return;
    } else if (value < 0) {
      ascii('-');
    }
    long magnitude = Math.abs(value);
    int count = 1;
    for (long next = 10; count < 19 && magnitude >= next; next *= 10) {
      count++;
    }
    digits(magnitude, count);
  }

  /** Appends the last digits of a number that is not negative, with zeros in front. */
  void digits(long value, int count) {
    room(count);
    long rest = value;
    for (int at = size + count - 1; at >= size; at--) {
      bytes[at] = (byte) ('0' + rest % 10);
      rest /= 10;
    }
    size += count;
  }

  /** Appends the last hexadecimal digits of a number, in lower case. */
  void hex(long value, int count) {
    for (int shift = 4 * (count - 1); shift >= 0; shift -= 4) {
      ascii("0123456789abcdef".charAt((int) (value >>> shift) & 15));
    }
  }

  /** Appends a string, or returns false if it has an unpaired surrogate or is very long. */
  boolean string(String text) {
    int length = text.length();
    if (length > Form.LONGEST - size) {
      return false;
    }
    room(length + 2);
    byte[] out = bytes;
    out[size] = '"';
    int first = size + 1;
    int done = 0;
    for (; done < length; done++) {
      char c = text.charAt(done);
      if (c < ' ' || c > 0x7F || c == '"' || c == '\\') {
        break;
      }
      out[first + done] = (byte) c;
    }
    size = first + done;
    while (done < length) {
      int code = text.codePointAt(done);
      if (code >= Character.MIN_SURROGATE && code <= Character.MAX_SURROGATE) {
        return false;
      }
      character(code);
      done += Character.charCount(code);
    }
    ascii('"');
    return true;
  }

  private void character(int code) {
    if (code > 0x7F) {
      int more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
      room(1 + more);
      bytes[size++] = (byte) (0xFF80 >> more | code >> (6 * more));
      for (int shift = 6 * (more - 1); shift >= 0; shift -= 6) {
        bytes[size++] = (byte) (0x80 | (code >> shift & 0x3F));
      }
    } else if (code >= ' ' && code != '"' && code != '\\') {
      ascii((char) code);
    } else {
      char letter = Tokens.escapeOf((char) code);
      ascii('\\');
      ascii(letter);
      if (letter == 'u') {
        digits(code >> 4, 3);
        ascii("0123456789ABCDEF".charAt(code & 15));
      }
    }
  }

  private void room(int more) {
    if (more > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, size + size / 2));
    }
  }
}
