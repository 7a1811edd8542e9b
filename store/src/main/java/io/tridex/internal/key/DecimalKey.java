package io.tridex.internal.key;

import io.tridex.internal.record.Limits;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * Decimals as a sign, then the exponent and the digits of 0.digits x 10^exponent without trailing
 * zeros. A negative number has the bytes of its magnitude inverted.
 */
final class DecimalKey extends KeyEncoding<BigDecimal> {
  private static final int NEGATIVE = 0;
  private static final int ZERO = 1;
  private static final int POSITIVE = 2;

  /** Whole numbers with up to this many trailing zeros read back as 100 rather than 1E+2. */
  private static final int PLAIN_ZEROS = 40;

  DecimalKey() {
    super("decimal", BigDecimal.class);
  }

  @Override
  BigDecimal fromText(String text) {
    Limits.check("A decimal key", text.length(), Limits.PRIMARY_KEY);
    return new BigDecimal(text);
  }

  @Override
  void write(BigDecimal key, KeyWriter out) {
    // Before the digits are worked out, which takes more than linear time.
    Limits.check("A decimal key", key.unscaledValue().bitLength() / 8, Limits.PRIMARY_KEY);
    out.int8(key.signum() < 0 ? NEGATIVE : key.signum() == 0 ? ZERO : POSITIVE);
    if (key.signum() < 0) {
      out.inverted(() -> writeMagnitude(key, out));
    } else if (key.signum() > 0) {
      writeMagnitude(key, out);
    }
  }

  private static void writeMagnitude(BigDecimal key, KeyWriter out) {
    String digits = key.unscaledValue().abs().toString();
    out.int64((long) digits.length() - key.scale());
    int end = digits.length();
    while (digits.charAt(end - 1) == '0') {
      end--;
    }
    for (int i = 0; i < end; i++) {
      out.int8(digits.charAt(i));
    }
    out.int8(0);
  }

  @Override
  BigDecimal read(KeyReader in) {
    return switch (in.int8()) {
      case NEGATIVE -> in.inverted(() -> readMagnitude(in)).negate();
      case ZERO -> BigDecimal.ZERO;
      default -> readMagnitude(in);
    };
  }

  private static BigDecimal readMagnitude(KeyReader in) {
    long exponent = in.int64();
    StringBuilder digits = new StringBuilder();
    for (int digit = in.int8(); digit != 0; digit = in.int8()) {
      digits.append((char) digit);
    }
    long scale = digits.length() - exponent;
    long zeros =
        scale < 0 && scale >= -PLAIN_ZEROS ? -scale : Math.max(0, Integer.MIN_VALUE - scale);
    return new BigDecimal(new BigInteger(digits + "0".repeat((int) zeros)), (int) (scale + zeros));
  }
}
