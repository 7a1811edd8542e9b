package io.tridex.internal.json;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * A component of a plain record. This is a record so that the compiler trusts its fields, and
 * inlines the form where {@link RecordHandles} has made the component a constant.
 *
 * @param lead what comes before the value: a brace or a comma, the name and a colon
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Component(byte[] lead, Form form, boolean isPrimitive, Method accessor, Field field) {
  /** Returns where it ends if it starts at {@code at}, which may be a surprise already. */
  int end(int at, int limit, byte[] json, int depth) {
    if (at == Form.SURPRISE || !Tokens.startsWith(json, at, limit - 1, lead)) {
      return Form.SURPRISE;
    }
    return isPrimitive
        ? form.end(json, at + lead.length, limit, depth)
        : form.endOrNull(json, at + lead.length, limit, depth);
  }

  @Nullable Object value(byte[] json, int from, int to) {
    return form.valueOrNull(json, from + lead.length, to);
  }

  long whole(byte[] json, int from, int to) {
    return Tokens.whole(json, from + lead.length, to);
  }

  double real(byte[] json, int from, int to) {
    return NumberForms.Real.real(json, from + lead.length, to);
  }

  boolean isWhole() {
    return isPrimitive && form instanceof NumberForms.Whole;
  }
}
