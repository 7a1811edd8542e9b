package io.tridex.server.internal.dispatch;

import io.tridex.server.internal.command.CommandException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The commands that Redis 7.0 has and we do not.
 *
 * <p>Their error must not say "unknown command", which clients take for a server that is too old:
 * Redisson then falls back from EVALSHA_RO to EVALSHA, and from that to itself for ever. For the
 * same reason the commands of later releases are not here. Clients probe for those, and go on only
 * after the error that 7.0 gives.
 */
final class RedisOnlyCommands {
  /** Each paragraph has what Tridex lacks, and then the commands that need it. */
  private static final String BY_FEATURE =
      """
      scripts
      eval eval_ro evalsha evalsha_ro fcall fcall_ro function script

      lists
      blmove blmpop blpop brpop brpoplpush lindex linsert llen lmove lmpop lpop lpos lpush lpushx
      lrange lrem lset ltrim rpop rpoplpush rpush rpushx

      sets
      sadd scard sdiff sdiffstore sinter sintercard sinterstore sismember smembers smismember smove
      spop srandmember srem sscan sunion sunionstore

      lists or sets to sort
      sort sort_ro

      sorted sets
      bzmpop bzpopmax bzpopmin zadd zcard zcount zdiff zdiffstore zincrby zinter zintercard
      zinterstore zlexcount zmpop zmscore zpopmax zpopmin zrandmember zrange zrangebylex
      zrangebyscore zrangestore zrank zrem zremrangebylex zremrangebyrank zremrangebyscore zrevrange
      zrevrangebylex zrevrangebyscore zrevrank zscan zscore zunion zunionstore

      hashes
      hdel hexists hget hgetall hincrby hincrbyfloat hkeys hlen hmget hmset hrandfield hscan hset
      hsetnx hstrlen hvals

      streams
      xack xadd xautoclaim xclaim xdel xgroup xinfo xlen xpending xrange xread xreadgroup xrevrange
      xsetid xtrim

      bitmaps
      bitcount bitfield bitfield_ro bitop bitpos getbit setbit

      HyperLogLogs
      pfadd pfcount pfdebug pfmerge pfselftest

      geospatial indexes
      geoadd geodist geohash geopos georadius georadius_ro georadiusbymember georadiusbymember_ro
      geosearch geosearchstore

      publishing or subscribing
      psubscribe publish pubsub punsubscribe spublish ssubscribe subscribe sunsubscribe unsubscribe

      replication
      failover psync replconf replicaof role slaveof sync wait

      cluster
      asking cluster readonly readwrite

      second database
      move swapdb

      dumps: every write is logged, and TD.BACKUP makes a copy
      bgrewriteaof bgsave dump lastsave migrate restore restore-asking save

      user but the default one
      acl

      modules
      module

      settings that change while it runs
      config|resetstat config|rewrite config|set

      client-side caching
      client|caching client|getredir client|tracking client|trackinginfo

      such command
      client|kill client|no-evict client|pause client|reply client|unblock client|unpause
      command|getkeys command|getkeysandflags debug latency|doctor latency|graph latency|histogram
      latency|history latency|reset lcs lolwut memory|doctor memory|malloc-stats memory|purge
      memory|stats monitor object shutdown substr\
      """;

  private final Map<String, String> features = new HashMap<>();

  RedisOnlyCommands() {
    for (String paragraph : BY_FEATURE.split("\n\n", -1)) {
      String[] parts = paragraph.split("\n", 2);
      for (String name : parts[1].split("\\s", -1)) {
        features.put(name, parts[0]);
      }
    }
  }

  /** Returns the error for a command, or null if Redis lacks it too. */
  @Nullable CommandException refusal(String name) {
    String feature = features.get(name);
    if (feature == null) {
      return null;
    } else if (feature.equals("cluster")) {
      // Clients that can do both tell a single Redis from a cluster by these words.
      return new CommandException("ERR This instance has cluster support disabled");
    }
    String shown = name.replace('|', ' ').toUpperCase(Locale.ROOT);
    return new CommandException(
        "ERR unsupported command '" + shown + "': Redis has it, but Tridex has no " + feature);
  }
}
