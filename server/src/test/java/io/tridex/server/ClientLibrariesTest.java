package io.tridex.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Timeout.ThreadMode.SEPARATE_THREAD;

import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.protocol.ProtocolVersion;
import io.tridex.Store;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.redisson.Redisson;
import org.redisson.api.RedissonClient;
import org.redisson.client.RedisException;
import org.redisson.client.codec.StringCodec;
import org.redisson.config.Config;
import org.redisson.config.Protocol;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.RedisProtocol;
import redis.clients.jedis.params.SetParams;

class ClientLibrariesTest {
  @AutoClose
  private final Served served = new Served(Store.inMemory(), Served.ANY_PORT.password("pw"));

  @ParameterizedTest
  @EnumSource(names = {"RESP2", "RESP3"})
  void jedisWorks(RedisProtocol protocol) {
    var config =
        DefaultJedisClientConfig.builder()
            .protocol(protocol)
            .password("pw")
            .timeoutMillis(30_000)
            .build();
    try (Jedis jedis = new Jedis(new HostAndPort("127.0.0.1", served.server.port()), config)) {
      assertThat(jedis.set("a", "é", SetParams.setParams().nx().ex(1000))).isEqualTo("OK");
      assertThat(jedis.ttl("a")).isBetween(900L, 1000L);
      assertThat(jedis.mget("a", "b")).containsExactly("é", null);
      var pipeline = jedis.pipelined();
      for (int i = 0; i < 20_000; i++) {
        pipeline.incr("n");
      }
      assertThat(pipeline.syncAndReturnAll()).hasSize(20_000).endsWith(20_000L);
      jedis.watch("n");
      var transaction = jedis.multi();
      transaction.incrByFloat("n", 0.5);
      assertThat(transaction.exec()).isEqualTo(List.of(20_000.5));
      assertThat(jedis.keys("*")).containsExactlyInAnyOrder("a", "n");
      assertThat(jedis.info()).contains("loading:0", "connected_clients:1", "cache_bytes:");
      assertThat(jedis.configGet("appendfsync")).containsEntry("appendfsync", "always");
      assertThat(jedis.sendCommand(() -> "TD.CREATE".getBytes(UTF_8), "t"))
          .isEqualTo("OK".getBytes(UTF_8));
    }
  }

  @ParameterizedTest
  @EnumSource
  void lettuceWorks(ProtocolVersion protocol) {
    RedisURI uri =
        RedisURI.create("redis://pw@127.0.0.1:" + served.server.port() + "?clientName=me");
    try (RedisClient client = RedisClient.create(uri)) {
      client.setOptions(ClientOptions.builder().protocolVersion(protocol).build());
      var redis = client.connect().sync();
      assertThat(redis.set("a", "é")).isEqualTo("OK");
      assertThat(redis.get("a")).isEqualTo("é");
      assertThat(redis.get("b")).isNull();
      redis.watch("a");
      redis.set("a", "1");
      redis.multi();
      redis.incr("a");
      assertThat(redis.exec().wasDiscarded()).isTrue();
      assertThat(redis.scan().getKeys()).containsExactly("a");
      assertThat(redis.clientGetname()).isEqualTo("me");
      assertThat(redis.command()).hasSize(redis.commandCount().intValue());
    }
  }

  @ParameterizedTest
  @EnumSource
  @Timeout(value = 30, threadMode = SEPARATE_THREAD) // lock() ignores interrupts.
  void redissonKeepsValuesAndItsLockFailsAtOnce(Protocol protocol) {
    Config config = new Config().setProtocol(protocol).setPassword("pw");
    config
        .useSingleServer()
        .setAddress("redis://127.0.0.1:" + served.server.port())
        .setConnectionMinimumIdleSize(1)
        .setTimeout(30_000);
    RedissonClient redisson = Redisson.create(config);
    try {
      redisson.getBucket("a", StringCodec.INSTANCE).set("é");
      assertThat(redisson.getBucket("a", StringCodec.INSTANCE).get()).isEqualTo("é");
      assertThatThrownBy(() -> redisson.getLock("lock").lock())
          .isInstanceOf(RedisException.class)
          .hasMessageContaining("'EVALSHA': Redis has it, but Tridex has no scripts");
      Wire client = served.connect();
      client.ask("AUTH pw");
      // Its probes and one try, and no round of retries.
      assertThat(client.ask("INFO stats")).containsPattern("total_error_replies:\\d\r");
    } finally {
      redisson.shutdown(0, 5, SECONDS);
    }
  }
}
