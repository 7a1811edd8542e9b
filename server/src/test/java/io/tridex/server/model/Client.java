package io.tridex.server.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.RedisProtocol;
import redis.clients.jedis.exceptions.JedisDataException;

/** A connection of Jedis, whose replies come in the forms of {@link Call} in both protocols. */
public final class Client implements AutoCloseable {
  private static final Pattern CODE =
      Pattern.compile(
          "(\\w+)(?: Transaction discarded because of: command (\\d+) failed: (\\w+))?");

  private final Jedis jedis;

  /** Clients with even numbers speak RESP2, and the others RESP3. */
  public Client(int port, int number) {
    RedisProtocol protocol = number % 2 == 0 ? RedisProtocol.RESP2 : RedisProtocol.RESP3;
    jedis =
        new Jedis(
            new HostAndPort("127.0.0.1", port),
            DefaultJedisClientConfig.builder().protocol(protocol).timeoutMillis(30_000).build());
  }

  /** Adds a command to the pipeline, which the next {@link #read} sends. */
  public void queue(List<String> words) {
    jedis
        .getConnection()
        .sendCommand(
            () -> words.get(0).getBytes(UTF_8), words.stream().skip(1).toArray(String[]::new));
  }

  public List<Object> read(int replies) {
    return jedis.getConnection().getMany(replies).stream().map(Client::plain).toList();
  }

  public Object ask(String... words) {
    return ask(List.of(words));
  }

  Object ask(List<String> words) {
    queue(words);
    return read(1).get(0);
  }

  /** Returns the number of clients that the server says are waiting. */
  public int blockedClients() {
    return Integer.parseInt(
        jedis.info("clients").replaceFirst("(?s).*blocked_clients:(\\d+).*", "$1"));
  }

  private static Object plain(Object reply) {
    if (reply instanceof byte[] text) {
      return new String(text, UTF_8);
    } else if (reply instanceof JedisDataException error) {
      Matcher code = CODE.matcher(error.getMessage());
      if (!code.lookingAt() || error.getMessage().startsWith("ERR java.")) {
        throw new AssertionError("The server failed", error);
      }
      return new Call.Refused(
          code.group(2) == null ? code.group(1) : code.group(3) + " of command " + code.group(2));
    } else if (reply instanceof List<?> elements) {
      List<Object> flat = new ArrayList<>();
      for (Object element : elements) {
        if (element instanceof Map.Entry<?, ?> ofMap) {
          flat.add(plain(ofMap.getKey()));
          flat.add(plain(ofMap.getValue()));
        } else {
          flat.add(plain(element));
        }
      }
      return flat;
    }
    return reply;
  }

  @Override
  public void close() {
    jedis.close();
  }
}
