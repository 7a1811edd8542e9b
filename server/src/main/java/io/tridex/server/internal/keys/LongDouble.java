package io.tridex.server.internal.keys;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tridex.server.internal.command.CommandException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The arithmetic of INCRBYFLOAT. Redis computes in C's {@code long double}, on x86 a binary float
 * with a 64-bit significand, and prints 17 decimals. A Java double gives other digits.
 *
 * <p>The number is {@code significand} times 2 to the power of {@code exponent}.
 */
record LongDouble(BigInteger significand, int exponent) {
  private static final int PRECISION = 64;
  private static final int LEAST_EXPONENT = -16445;
  private static final int OVERFLOW_BITS = 16384;
  private static final int MOST_CHARS = 5119;

  /** A written exponent beyond this is out of range whatever digits stand before it. */
  private static final BigInteger WILD_EXPONENT = BigInteger.valueOf(40_000);

  private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?inf(inity)?");
  private static final Pattern DECIMAL =
      Pattern.compile("(?i)([+-]?)(?=\\.?\\d)(\\d*+)\\.?+(\\d*+)(?:e([+-]?\\d++))?");
  private static final Pattern HEX =
      Pattern.compile(
          "(?i)([+-]?)0x(?=\\.?\\p{XDigit})(\\p{XDigit}*+)\\.?+(\\p{XDigit}*+)(?:p([+-]?\\d++))?");

  /** Returns the sum of two numbers in text, as Redis prints it. */
  static byte[] add(byte[] first, byte[] second) {
    LongDouble a = parse(first);
    LongDouble b = parse(second);
    LongDouble sum = a == null || b == null ? null : a.plus(b);
    if (sum == null || sum.overflows()) {
      throw new CommandException("ERR increment would produce NaN or Infinity");
    }
    return sum.format().getBytes(ISO_8859_1);
  }

  /** Returns null for an infinity. */
  private static @Nullable LongDouble parse(byte[] bytes) {
    String text = bytes.length > MOST_CHARS ? "" : new String(bytes, ISO_8859_1);
    if (INFINITY.matcher(text).matches()) {
      return null;
    }
    Matcher parts = DECIMAL.matcher(text);
    boolean hex = !parts.matches();
    if (hex && !parts.usePattern(HEX).matches()) {
      throw notAFloat();
    }
    BigInteger digits =
        new BigInteger(parts.group(1) + parts.group(2) + parts.group(3), hex ? 16 : 10);
    if (digits.signum() == 0) {
      return new LongDouble(digits, 0);
    }
    BigInteger written = new BigInteger(parts.group(4) == null ? "0" : parts.group(4));
    if (written.abs().compareTo(WILD_EXPONENT) > 0) {
      throw notAFloat();
    }
    int power = written.intValue() - parts.group(3).length() * (hex ? 4 : 1);
    LongDouble number = hex ? rounded(digits, power) : fromDecimal(digits, power);
    if (number.overflows() || number.significand.signum() == 0) {
      throw notAFloat();
    }
    return number;
  }

  private static LongDouble fromDecimal(BigInteger digits, int powerOfTen) {
    BigInteger scale = BigInteger.TEN.pow(Math.abs(powerOfTen));
    if (powerOfTen >= 0) {
      return rounded(digits.multiply(scale), 0);
    }
    // Spare bits, and a last one for any remainder, make the quotient round as the exact one would.
    int shift = scale.bitLength() + PRECISION + 2;
    BigInteger[] division = digits.abs().shiftLeft(shift).divideAndRemainder(scale);
    BigInteger quotient = division[1].signum() == 0 ? division[0] : division[0].setBit(0);
    return rounded(digits.signum() < 0 ? quotient.negate() : quotient, -shift);
  }

  /** Rounds to the nearest number of this format, and to the even one on a tie. */
  private static LongDouble rounded(BigInteger exact, int exponent) {
    BigInteger magnitude = exact.abs();
    int dropped = Math.max(magnitude.bitLength() - PRECISION, LEAST_EXPONENT - exponent);
    if (dropped <= 0) {
      return new LongDouble(exact, exponent);
    }
    BigInteger kept = magnitude.shiftRight(dropped);
    boolean tie = magnitude.getLowestSetBit() == dropped - 1;
    if (magnitude.testBit(dropped - 1) && (!tie || kept.testBit(0))) {
      kept = kept.add(BigInteger.ONE);
    }
    return new LongDouble(exact.signum() < 0 ? kept.negate() : kept, exponent + dropped);
  }

  private LongDouble plus(LongDouble other) {
    int common = Math.min(exponent, other.exponent);
    return rounded(
        significand
            .shiftLeft(exponent - common)
            .add(other.significand.shiftLeft(other.exponent - common)),
        common);
  }

  private boolean overflows() {
    return significand.abs().bitLength() + exponent > OVERFLOW_BITS;
  }

  private String format() {
    if (exponent >= 0) {
      return significand.shiftLeft(exponent).toString();
    }
    return new BigDecimal(significand)
        .divide(new BigDecimal(BigInteger.ONE.shiftLeft(-exponent)), 17, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  private static CommandException notAFloat() {
    return new CommandException("ERR value is not a valid float");
  }
}
