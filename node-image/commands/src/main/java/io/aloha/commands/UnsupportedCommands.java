package io.aloha.commands;

import java.util.Set;

/** Redis 7's commands that ALOHA lacks, so that their error does not suggest a misspelling. */
final class UnsupportedCommands {
  private static final Set<String> NAMES =
      Set.of(
          """
          dump restore migrate move object sort sort_ro swapdb
          bitcount bitfield bitfield_ro bitop bitpos getbit setbit pfadd pfcount pfmerge
          hdel hexists hget hgetall hincrby hincrbyfloat hkeys hlen hmget hmset hrandfield hscan
          hset hsetnx hstrlen hvals
          blmove blmpop blpop brpop brpoplpush lindex linsert llen lmove lmpop lpop lpos lpush
          lpushx lrange lrem lset ltrim rpop rpoplpush rpush rpushx
          sadd scard sdiff sdiffstore sinter sintercard sinterstore sismember smembers smismember
          smove spop srandmember srem sscan sunion sunionstore
          bzmpop bzpopmax bzpopmin zadd zcard zcount zdiff zdiffstore zincrby zinter zintercard
          zinterstore zlexcount zmpop zmscore zpopmax zpopmin zrandmember zrange zrangebylex
          zrangebyscore zrangestore zrank zrem zremrangebylex zremrangebyrank zremrangebyscore
          zrevrange zrevrangebylex zrevrangebyscore zrevrank zscan zscore zunion zunionstore
          geoadd geodist geohash geopos georadius georadiusbymember geosearch geosearchstore
          xack xadd xautoclaim xclaim xdel xgroup xinfo xlen xpending xrange xread xreadgroup
          xrevrange xtrim
          psubscribe publish pubsub punsubscribe spublish ssubscribe subscribe sunsubscribe
          unsubscribe
          eval eval_ro evalsha evalsha_ro script function|delete function|dump
          function|kill function|list function|load function|restore function|stats
          acl bgrewriteaof bgsave cluster debug failover lastsave latency memory module monitor
          psync replicaof role save shutdown slaveof sync time wait
          client|kill client|pause client|reply client|tracking client|unblock client|unpause
          config|rewrite
          """
              .split("\\s+", -1));

  private UnsupportedCommands() {}

  static boolean includes(String name) {
    return !name.isEmpty() && NAMES.contains(name);
  }

  static String error(String name) {
    return "ERR the '" + name + "' command is not supported by ALOHA; see docs/commands.md";
  }
}
