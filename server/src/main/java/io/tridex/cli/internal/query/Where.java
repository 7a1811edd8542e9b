package io.tridex.cli.internal.query;

import io.tridex.Codec;
import io.tridex.cli.internal.access.IndexRange.Relation;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.JsonText;
import io.tridex.cli.internal.text.Visible;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/**
 * A condition on a field. It holds if any value in the field meets it; a negated one, if none does.
 */
public final class Where {
  private static final String QUOTED = "\"(?:[^\"\\\\]++|\\\\.)*+\"|'[^']*+'";
  private static final Pattern FORM =
      Pattern.compile("(?s)\\s*+(" + QUOTED + "|[^=<>]+?)\\s*+(!=|\\^=|<=|>=|==?|<|>)(.*)");
  private static final Pattern ELEMENT =
      Pattern.compile("(?s)\\G\\s*+(" + QUOTED + "|[^,]*+)\\s*+(,|\\z)");
  private static final Pattern IN_QUOTES = Pattern.compile("(?s)" + QUOTED);

  /** What is meant in another language, and would quietly match nothing here. */
  private static final Pattern FOREIGN =
      Pattern.compile("(?si)[=<>~\"\\[].*|.*?(\\s(and|or)\\s|&&|\\|\\|).*[=<>].*");

  private final String typed;
  private final FieldPath field;
  private final Relation relation;
  private final boolean negated;

  /** None asks whether the field has a value at all. Only equality has several. */
  private final List<Operand> operands;

  private Where(
      String typed, String field, Relation relation, boolean negated, List<Operand> operands) {
    this.typed = typed;
    this.field = new FieldPath(field);
    this.relation = relation;
    this.negated = negated;
    this.operands = operands;
  }

  /** Reads the argument of {@code --where}. */
  public static Where parse(String typed) {
    Matcher parts = FORM.matcher(typed);
    if (!parts.matches()) {
      throw Failure.usage(
          ("--where takes FIELD, one of = != < <= > >= ^= and a value, not %s. Keep the shell from"
                  + " taking < and > with quotes, as in --where 'score>=50'")
              .formatted(Visible.quote(typed)));
    }
    String name = Objects.requireNonNullElse(unquoted(parts.group(1)), parts.group(1));
    Relation relation =
        switch (parts.group(2)) {
          case "<" -> Relation.LT;
          case "<=" -> Relation.LE;
          case ">" -> Relation.GT;
          case ">=" -> Relation.GE;
          case "^=" -> Relation.PREFIX;
          default -> Relation.EQ;
        };
    boolean negated = parts.group(2).equals("!=");
    String value = parts.group(3).strip();
    if (relation == Relation.EQ && value.equals("null")) {
      return new Where(typed, name, relation, !negated, List.of());
    }
    boolean several = relation == Relation.EQ && value.startsWith("[") && value.endsWith("]");
    List<String> values =
        several ? elements(value.substring(1, value.length() - 1)) : List.of(value);
    return new Where(
        typed,
        name,
        relation,
        negated,
        values.stream().map(one -> operand(one, relation, typed)).toList());
  }

  private static List<String> elements(String list) {
    List<String> elements = new ArrayList<>();
    Matcher element = ELEMENT.matcher(list);
    for (boolean more = true; more && element.find(); more = !element.group(2).isEmpty()) {
      elements.add(element.group(1).strip());
    }
    return elements;
  }

  private static Operand operand(String value, Relation relation, String typed) {
    String text = unquoted(value);
    if (text != null) {
      return Operand.text(text);
    } else if (value.isEmpty() || value.equals("null") || FOREIGN.matcher(value).matches()) {
      throw Failure.usage(
          ("Cannot read the value in --where %s. Give one condition to each --where, several values"
                  + " as team=[red,blue], and unusual or empty text in double quotes")
              .formatted(Visible.quote(typed)));
    }
    return relation == Relation.PREFIX
        ? Operand.text(value)
        : Operand.of(value, relation != Relation.EQ);
  }

  /** Returns null unless the text is in quotes. Double ones are those of JSON. */
  private static @Nullable String unquoted(String text) {
    if (!IN_QUOTES.matcher(text).matches()) {
      return null;
    }
    try {
      String content =
          text.startsWith("'") ? text.substring(1, text.length() - 1) : JsonText.unquote(text);
      return Codec.STRING.decode(Codec.STRING.encode(content)); // Half a pair is in no index.
    } catch (JacksonException | IllegalArgumentException e) {
      throw Failure.usage(text + " is not a valid JSON string; write a backslash twice");
    }
  }

  /** Returns the name of the field. */
  public String field() {
    return field.path();
  }

  /** Returns the same condition, with the field as the records spell it. */
  public Where on(String spelled) {
    return new Where(typed, spelled, relation, negated, operands);
  }

  Relation relation() {
    return relation;
  }

  boolean negated() {
    return negated;
  }

  List<Operand> operands() {
    return operands;
  }

  boolean holds(String json) {
    for (String value : field.values(json)) {
      if (operands.isEmpty() || (!value.startsWith("{") && meets(JsonText.unquote(value)))) {
        return !negated;
      }
    }
    return negated;
  }

  private boolean meets(String value) {
    for (Operand operand : operands) {
      boolean met =
          switch (relation) {
            case EQ, IN -> operand.test(value, sign -> sign == 0);
            case LT -> operand.test(value, sign -> sign < 0);
            case LE -> operand.test(value, sign -> sign <= 0);
            case GT -> operand.test(value, sign -> sign > 0);
            case GE -> operand.test(value, sign -> sign >= 0);
            case PREFIX -> value.startsWith(operand.text());
          };
      if (met) {
        return true;
      }
    }
    return false;
  }

  @Override
  public String toString() {
    return typed;
  }
}
