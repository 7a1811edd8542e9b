package io.tridex.cli.internal.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.cli.internal.text.JsonText;
import io.tridex.cli.internal.text.ValueText;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.StreamSupport;

/** Records cut down to some fields, each as a member that is named by its whole path. */
public record Projection(ValueText form, List<String> fields) {
  /** Returns the records with JSON objects for values. A missing field is left out. */
  public Iterable<Map.Entry<Object, byte[]>> of(Iterable<Map.Entry<Object, byte[]>> records) {
    return () ->
        StreamSupport.stream(records.spliterator(), false)
            .map(record -> Map.entry(record.getKey(), cut(record.getValue())))
            .iterator();
  }

  private byte[] cut(byte[] value) {
    String json = FieldPath.json(form, value);
    StringJoiner object = new StringJoiner(",", "{", "}");
    for (String field : fields) {
      String found = new FieldPath(field).find(json);
      if (found != null) {
        object.add(JsonText.quote(field) + ":" + found);
      }
    }
    return object.toString().getBytes(UTF_8);
  }
}
