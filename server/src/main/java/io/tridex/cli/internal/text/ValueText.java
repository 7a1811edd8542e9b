package io.tridex.cli.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.Codec;
import io.tridex.KeyType;
import java.util.Base64;

/** Stored values as text, for each kind of codec. */
public enum ValueText {
  JSON,
  STRING,
  LONG,
  /** Bytes, and whatever only an application's own codec can read. */
  OPAQUE;

  public static ValueText of(String codecName) {
    if (codecName.equals(Codec.JSON.name())) {
      return JSON;
    } else if (codecName.equals(Codec.STRING.name())) {
      return STRING;
    }
    return codecName.equals(Codec.LONG.name()) ? LONG : OPAQUE;
  }

  /** Returns a value as JSON, which {@link #fromJson} reads back. Bytes are Base64. */
  public String toJson(byte[] value) {
    return switch (this) {
      case JSON -> JsonText.compact(format(value));
      case STRING -> JsonText.quote(format(value));
      case LONG -> format(value);
      case OPAQUE -> JsonText.quote(Base64.getEncoder().encodeToString(value));
    };
  }

  /** As {@link #toJson}, but bytes are as people read them. */
  public String toCell(byte[] value) {
    return this == OPAQUE ? JsonText.quote(format(value)) : toJson(value);
  }

  /** Reads a value as it is typed, which is as {@link #format} gives it. */
  public byte[] parse(String text) {
    return switch (this) {
      case JSON -> json(text);
      case STRING -> Codec.STRING.encode(text);
      case LONG -> fromJson(text);
      case OPAQUE -> ByteText.parse(text);
    };
  }

  private static byte[] json(String text) {
    try {
      return Codec.JSON.encode(text);
    } catch (IllegalArgumentException e) {
      boolean bare = !text.isEmpty() && Character.isLetter(text.charAt(0));
      throw new Failure(
          e.getMessage() + (bare ? ". Text goes in double quotes, as in '\"hello\"'" : ""));
    }
  }

  public byte[] fromJson(String json) {
    if ((this == STRING || this == OPAQUE) && !JsonText.isString(json)) {
      throw new IllegalArgumentException("The value " + Visible.quote(json) + " is not a string");
    }
    return switch (this) {
      case JSON -> json.getBytes(UTF_8);
      case STRING -> Codec.STRING.encode(JsonText.unquote(json));
      case LONG -> Codec.LONG.encode(KeyType.LONG.parse(json));
      case OPAQUE -> KeyType.BYTES.parse(JsonText.unquote(json));
    };
  }

  /** Returns a value for people to read. It may hold control characters. */
  public String format(byte[] value) {
    return switch (this) {
      case JSON, STRING -> new String(value, UTF_8);
      case LONG -> Codec.LONG.decode(value).toString();
      case OPAQUE -> ByteText.format(value);
    };
  }
}
