package io.tridex.cli.internal.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether bytes can safely be taken as windows-1252. Nothing in a file names its code page,
 * so every byte must be accounted for. Accents must stand inside Latin words, which rules out other
 * scripts. And a byte that the Central European code pages spell otherwise must stand where their
 * languages could not have it, or be a likely one in a file that has such proof elsewhere.
 */
final class WesternText {
  static final Charset CHARSET = Charset.forName("windows-1252");

  /** What windows-1250 spells the same. */
  private static final String LETTERS = "áâäçéëíîóôöúüýßÁÂÄÇÉËÍÎÓÔÖÚÜÝ";

  private static final String SIGNS = "€–—‘’“”„…°§™•\u00a0";

  /** How far a clue looks to either side of its character. */
  private static final int CONTEXT = 16;

  private static final int BLOCK = 1 << 16;
  private static final String CONSONANT = "[b-df-hj-np-tv-xzç]";
  private static final Pattern MONEY =
      Pattern.compile("price|cost|amount|total|fees?\\b|salary|balance|paid|gbp|jpy");

  /** Where a byte stands. Each comment gives the Central European reading. */
  private enum Clue {
    /** The same in windows-1250, but ą, Š, Ž and ľ in ISO 8859-2. */
    NEUTRAL(
        "(?<=\\d ?)[±×÷]|[±×÷] ?\\d|©(?!\\p{Ll}|\\p{Lu}{2})|®(?!\\p{L})|(?<!\\p{L})µ(?![aeiouáú])"),
    /** Ł2.50, Ą300, 1˝, 1Ľ, 50˘, m˛, 5 mł, 1ş. */
    SIGN(
        "(?<!\\p{L})(£ ?-?\\d[\\d,]*\\.\\d\\d(?![\\d.])|¥ ?\\d|½(?!\\p{L}))|(?<=\\()[£¥]\\)"
            + "|(?<=\\d ?)[¼¾¢](?!\\p{L})|(?<=m)²(?!\\p{L})|(?<=(\\d ?|[(/])[kcdm]?m)³(?![\\p{L}.])"
            + "|(?<=\\d\\.?|\\b[Nn])[ºª](?!\\p{L})"),
    /** Ń never precedes a vowel, ŕ is no word, ż precedes no capital; nor are ăo or ičre found. */
    WORD(
        "(?<=[aeiouAEIOU])(ñ[aeiouáéíóú]|Ñ[AEIOU])|(?<=[a-z] )à \\w|(?<=éj)à|(?<!\\p{L})[¿¡][A-Z][a-z]"
            + "|(?<=[A-Za-zç])(ão|ões)(?!\\p{L})|(?<=[A-ZÇ])ÃO(?!\\p{L})"
            + "|(?<=[a-z]i)è(re|me)s?(?!\\p{L})|(?<=[Cc]r)ème|(?<=ff)è"
            + "|(?<=(?i:[bcfghlmnprtv]))è(re|ve|ge|que)s?(?!\\p{L})"),
    /** Ł5 could be the number of a bus. */
    AMOUNT("(?<!\\p{L})£( ?-?\\d|(?![\\p{L}.]))"),
    /** A consonant between consonants, which is rare but found: Krč, vŕba. */
    VOWEL_OR_CONSONANT("(?i)(?<=" + CONSONANT + ")[àèòøåæï](?![aeiouyáéíóúý])|(?<=[aeo])ï"),
    /** A vowel there too, as in Dębica, Město and Győr. */
    VOWEL("(?<=[A-Za-zç])[êìùûãõ]");

    private final Pattern pattern;

    Clue(String regex) {
      pattern = Pattern.compile(regex);
    }
  }

  private final Set<Clue> clues = EnumSet.noneOf(Clue.class);
  private final StringBuilder firstLine = new StringBuilder();
  private boolean pastFirstLine;
  private char previous = ' ';
  private int run;
  private boolean inWord;
  private boolean lettered;
  private long openQuotes;
  private boolean quoteAtWord;

  private WesternText() {}

  static boolean leavesNoDoubt(InputStream in) throws IOException {
    WesternText file = new WesternText();
    Reader reader = new InputStreamReader(in, CHARSET);
    char[] block = new char[BLOCK];
    StringBuilder window = new StringBuilder();
    int at = 0;
    for (int count = 0; count >= 0; ) {
      count = reader.read(block);
      window.append(block, 0, Math.max(0, count));
      for (int end = window.length() - (count < 0 ? 0 : CONTEXT); at < end; at++) {
        if (!file.admits(window, at)) {
          return false;
        }
      }
      int done = Math.max(0, at - CONTEXT);
      window.delete(0, done);
      at -= done;
    }
    return (!file.lettered || file.inWord) && file.isProven();
  }

  private boolean admits(CharSequence text, int at) {
    char c = text.charAt(at);
    // The two bytes of a letter in UTF-8.
    boolean likeUtf8 = previous >= 'Â' && previous <= 'ß' && (c <= '¿' || c > 'ÿ');
    previous = c;
    pastFirstLine = pastFirstLine || c == '\n' || c == '\r' || firstLine.append(c).length() > BLOCK;
    if (c < 0x80) {
      boolean stray = lettered && !inWord && !Character.isLetter(c);
      run = 0;
      lettered = false;
      inWord = Character.isLetter(c);
      return c != 0 && !stray;
    } else if (++run > 2 || likeUtf8) {
      return false;
    } else if (LETTERS.indexOf(c) >= 0) {
      lettered = true;
    } else if (c == '«' || c == '»') {
      openQuotes += c == '«' ? 1 : -1;
      quoteAtWord |= inWord || (at + 1 < text.length() && Character.isLetter(text.charAt(at + 1)));
    } else if (SIGNS.indexOf(c) < 0) {
      Clue clue = clueAt(text, at);
      if (clue == null) {
        return false;
      }
      clues.add(clue);
    }
    return true;
  }

  private static @Nullable Clue clueAt(CharSequence text, int at) {
    int end = Math.min(text.length(), at + CONTEXT);
    for (Clue clue : Clue.values()) {
      if (clue.pattern.matcher(text).useTransparentBounds(true).region(at, end).lookingAt()) {
        return clue;
      }
    }
    return null;
  }

  /** A sign is weaker proof than a word: Ł1.20 might be a room in Łódź. */
  private boolean isProven() {
    if (openQuotes != 0 && quoteAtWord) {
      // In ISO 8859-2 these are Ť and ť.
      return false;
    } else if (clues.contains(Clue.WORD)) {
      return true;
    } else if (clues.contains(Clue.VOWEL)) {
      return false;
    }
    return clues.contains(Clue.SIGN)
        || (!clues.contains(Clue.VOWEL_OR_CONSONANT)
            && (!clues.contains(Clue.AMOUNT)
                || MONEY.matcher(firstLine.toString().toLowerCase(Locale.ROOT)).find()));
  }
}
